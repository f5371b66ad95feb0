import type { Inverse, SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Fields } from "./fields.js";

export type TermTag = "diffusion" | "convection" | "exchange" | "boundary" | "reaction";

/** A map F(t, u) from states to vectors of the same size. */
export interface Operator {
  /** Whether F is affine in u. */
  readonly linear: boolean;
  readonly timeDependent: boolean;
  /** Whether ∂F/∂u is free of both t and u. It may still depend on the parameters. */
  readonly constantJacobian: boolean;
  /** out += factor·F(t, u). */
  accumulate(t: number, u: Vector, factor: number, out: Vector): void;
  /** ∂F/∂u, exact. The operator owns the matrix, and keeps its pattern from call to call. */
  jacobian?(t: number, u: Vector): SparseMatrix;
  /** As `jacobian`, with whatever the model marks `lagged` held fixed. */
  laggedJacobian?(t: number, u: Vector): SparseMatrix;
}

export interface Term extends Operator {
  readonly tag: TermTag;
}

export interface Storage extends Operator {
  /** Whether S(t, u) is u itself. */
  readonly identity: boolean;
}

/** Consecutive unknowns of one kind and unit. They need not be nodal values. */
export interface Block {
  /** The species, or the name of an auxiliary unknown such as a flux. */
  readonly name: string;
  readonly start: number;
  readonly size: number;
  /** S is zero in these rows, so they are constraints and step control passes over them. */
  readonly algebraic: boolean;
}

/** (∂S/∂u − γ Σ ∂F/∂u)⁻¹ for a fixed set of terms with constant Jacobians. */
export interface ShiftedSolver extends Inverse {
  /** Sets γ, and takes up any change of the parameters. */
  shift(gamma: number): void;
  readonly method: string;
}

/** Coordinates in which some terms are diagonal. S is the identity. */
export interface Eigenbasis {
  /** Of Σ ∂F/∂u, one for each coefficient, at the present parameters. */
  eigenvalues(): Vector;
  /** The two vectors may be the same. */
  toCoefficients(u: Vector, coefficients: Vector): void;
  fromCoefficients(coefficients: Vector, u: Vector): void;
}

/**
 * What a system can do beyond evaluating its terms. One that takes terms returns `undefined` when it has
 * nothing special for that set. Memory comes from the `arena` given.
 */
export interface Capabilities {
  /** A faster way than factorising the Jacobian. */
  shiftedSolve?(terms: readonly Term[], arena: Arena): ShiftedSolver | undefined;
  eigenbasis?(terms: readonly Term[], arena: Arena): Eigenbasis | undefined;
  /** The diffusion term as a sum of one term for each axis. */
  axisTerms?(): readonly Term[] | undefined;
  /** next = u + dt·Σ F(t, u) in one pass. S is the identity. Returns false if `next` is not finite. */
  eulerStep?(t: number, dt: number, u: Vector, next: Vector): boolean;
  /** A step that the scheme defines itself, which the ordinary integrators cannot replace. */
  ownStep?(t: number, dt: number, u: Vector, next: Vector): void;
}

/** A model after discretisation in space: d/dt S(t, u) = Σ F(t, u), summed over `terms`. */
export interface System {
  readonly arena: Arena;
  readonly size: number;
  readonly blocks: readonly Block[];
  readonly storage: Storage;
  /** At most one for each tag. */
  readonly terms: readonly Term[];
  readonly fields: Fields;
  readonly capabilities: Capabilities;
  /** What the scheme chose, in one line. */
  readonly description: string;
  initial(t: number, out: Vector): void;
  /** Changes parameters without compiling anything. A stepper on this system must then be reset. */
  setParameters(values: Readonly<Record<string, number>>): void;
}
