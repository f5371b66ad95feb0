import type { Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { KeyPath } from "../errors.js";
import type { Contribution, Formula, SlotContext } from "./contribution.js";
import type { Slot } from "./plugin.js";

interface LawBase<Value> {
  /** The species that it moves. All its lists are in this order. */
  readonly species: readonly string[];
  /** The density whose integral reports call `entropy`. A mixture's is Σ u (ln u − potential) by default. */
  readonly entropy?: Value;
}

/** J_i = −Σ_j A_ij ∇u_j, which is added to each species' own flux. */
export interface MatrixLaw<Value = Formula> extends LawBase<Value> {
  readonly kind: "matrix";
  /** The rows of A, as formulas of the species, the place, the time and the parameters. */
  readonly matrix: readonly (readonly Value[])[];
}

/** The face between two cells. Its arrays are reused, so a law must neither keep nor change them. */
export interface Face {
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** Between the points of the two cells. */
  readonly distance: number;
  /** The law's `coefficients`, at the present parameters. */
  readonly coefficients: Float64Array;
}

/** A two-point flux, for finite volumes. */
export interface FluxLaw<Value = Formula> extends LawBase<Value> {
  readonly kind: "flux";
  /** The species are fractions of a whole: none is negative, and they add up to one. */
  readonly mixture?: boolean;
  /** Formulas of the parameters. */
  readonly coefficients?: readonly Value[];
  /** A mixture's reference potentials, as formulas of the parameters; 0 by default. */
  readonly potentials?: readonly Value[];
  /** Writes the flux of each species from left to right, per unit area. */
  flux(face: Face, out: Float64Array): void;
  /**
   * Writes ∂flux[i]/∂left[j] at i·2n + j, and ∂flux[i]/∂right[j] at i·2n + n + j. `out` starts as zeros.
   * Without this, the derivatives are differences.
   */
  slopes?(face: Face, out: Float64Array): void;
}

/** Two mixtures on an interval, which exchange matter through a moving interface by Butler–Volmer fluxes. */
export interface InterfaceLaw<Value = Formula> extends LawBase<Value> {
  readonly kind: "interface";
  /** Where the interface starts. */
  readonly position: number;
  readonly left: FluxLaw<Value>;
  readonly right: FluxLaw<Value>;
}

export type TransportLaw<Value = Formula> = MatrixLaw<Value> | FluxLaw<Value> | InterfaceLaw<Value>;

export interface TransportContext extends SlotContext {
  /** Those of the model. */
  readonly species: readonly string[];
  readonly domain: Domain;
  /** Resolves an option as a formula of anything that a diffusivity may name. `key` is relative to the slot. */
  localFormula(text: string | number, key: KeyPath): Expr;
  /** Makes another law that one of the options names. */
  law(slot: Slot, key: KeyPath): TransportLaw<Expr>;
}

/** A name under `transport` in a model file: a law that couples the fluxes of species. */
export interface Transport<Options = unknown> extends Contribution<Options> {
  /** Throws `InputError` for options that do not fit the model. */
  create(options: Options, context: TransportContext): TransportLaw;
}
