import type { Inverse, LinearOperator, LinearSolver, SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { TransferMethod } from "./adaptivity.js";
import type { Json } from "./contribution.js";
import type { Fields } from "./fields.js";
import type { Step } from "./integrator.js";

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
  /** out += factor·(∂F/∂u)ᵀ·multiplier, without the cost of making the matrix. */
  pullBack?(t: number, u: Vector, factor: number, multiplier: Vector, out: Vector): void;
  /** The second derivative of multiplierᵀ·F. The operator owns the matrix. */
  hessian?(t: number, u: Vector, multiplier: Vector): SparseMatrix;
  /** `laggedJacobian` times a direction, as a map of u. Each call turns the same operator to its direction. */
  laggedChange?(direction: Vector): Operator;
  /** F at a few rows, at a cost that does not depend on the size of the system. It follows the parameters. */
  restrict?(rows: Int32Array, arena: Arena): Restriction;
}

export interface Restriction {
  /** The rows that were asked for, and all that they depend on, in ascending order. */
  readonly unknowns: Int32Array;
  /** Works on vectors of those unknowns alone. Its values are right only in the rows that were asked for. */
  readonly operator: Operator;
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

/** Something like the inverse of ∂S/∂u − γ Σ ∂F/∂u, where that has no matrix. */
export interface Preconditioner {
  /** Adapts to a new operator of that form. */
  fit(operator: LinearOperator): void;
  readonly apply: LinearOperator;
}

/** Coordinates in which some terms are diagonal. S is the identity. */
export interface Eigenbasis {
  /** Of Σ ∂F/∂u, one for each coefficient, at the present parameters. */
  eigenvalues(): Vector;
  /** The two vectors may be the same. */
  toCoefficients(u: Vector, coefficients: Vector): void;
  fromCoefficients(coefficients: Vector, u: Vector): void;
}

/** Keeps Newton's iterates where the equations make sense. */
export interface NewtonGuide {
  /** Moves a first guess to where the iteration can start. */
  start(guess: Vector): void;
  /** Holds `next` back, if it has gone too far from `previous`. Returns the largest change, relative to its unit. */
  limit(previous: Vector, next: Vector): number;
  /** Frees an iterate that has come to rest against the limiter, though its residual is not small. */
  free?(u: Vector, residual: Vector): void;
}

/**
 * A system's say in its steps. With any hooks, a failed step is halved even when steps are fixed. Hooks may
 * depend on nothing but their arguments and the parameters, so that a restart changes nothing.
 */
export interface StepHooks {
  /** What implicit Euler alone is proved to keep, in words. It is then the default, and other methods warn. */
  readonly guarantees?: string;
  readonly newton?: NewtonGuide;
  /** The longest step that may be taken from this state. */
  bound?(t: number, u: Vector): number;
  /** Comes before each try at a step, so that the terms can hold something at its old value. */
  begin?(t: number, u: Vector): void;
  /** Why a step may not end in this state, if it may not. A shorter one is then tried. */
  reject?(t: number, next: Vector): string | undefined;
  /**
   * Works on the result of an accepted step. If it changes the state it must return an object, and the integrator
   * drops its history. An `event` is told to the user.
   */
  settle?(t: number, u: Vector): { readonly event?: string } | undefined;
  /** The state at a share of the way through a step, where a straight line would make no sense. */
  between?(u: Vector, next: Vector, share: number, out: Vector): void;
}

/**
 * What a system can do beyond evaluating its terms. One that takes terms returns `undefined` when it has
 * nothing special for that set. Memory comes from the `arena` given.
 */
export interface Capabilities {
  /** A faster way than factorising the Jacobian. */
  shiftedSolve?(terms: readonly Term[], arena: Arena): ShiftedSolver | undefined;
  /** Speeds up the implicit steps of terms without a `jacobian`, which are solved by GMRES. */
  preconditioner?(arena: Arena): Preconditioner;
  eigenbasis?(terms: readonly Term[], arena: Arena): Eigenbasis | undefined;
  /** The diffusion term as a sum of one term for each axis. */
  axisTerms?(): readonly Term[] | undefined;
  /** next = u + dt·Σ F(t, u) in one pass. S is the identity. Returns false if `next` is not finite. */
  eulerStep?(t: number, dt: number, u: Vector, next: Vector): boolean;
  /** A step that the scheme defines itself, which the ordinary integrators cannot replace. */
  ownStep?(t: number, dt: number, u: Vector, next: Vector): void;
  /**
   * Turns `costate` from the derivative of a cost by `next` into that by `u`, and writes the multiplier of the
   * step's equations. It tells nothing of the parameters.
   */
  ownStepTranspose?(step: Step, costate: Vector, multiplier: Vector): void;
  /** Takes over a state of the same model and scheme on another local refinement of the same mesh. */
  transfer?(source: System, t: number, u: Vector, method: TransferMethod, out: Vector): void;
  /** What it has to say of its work so far, for the summary. */
  findings?(): Readonly<Record<string, Json>>;
  readonly stepHooks?: StepHooks;
  /** Suits the Jacobians of this system better than the general solver does. */
  readonly linearSolver?: LinearSolver;
  /** Numbers that only the scheme can take from a state, such as the place of an interface, for diagnostics. */
  readonly quantities?: Readonly<Record<string, (t: number, u: Vector) => number>>;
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
