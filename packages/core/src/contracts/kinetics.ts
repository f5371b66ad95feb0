import type { Awaitable, Contribution, Formula, SlotContext } from "./contribution.js";

type Formulas = Readonly<Record<string, Formula>>;

/** Fills `rates` from `values`, both in the order of `species`. It must be a pure function. */
export type RateFunction = (
  rates: Float64Array,
  values: Float64Array,
  parameters: Readonly<Record<string, number>>,
  t: number,
) => void;

/** Local reactions. The formulas see `t`, the coordinates, and the species, parameters and definitions here. */
export interface KineticsDefinition {
  readonly species: readonly string[];
  /** Defaults. One that is a formula of the others is derived, and follows them unless it is set. */
  readonly parameters?: Formulas;
  /** As `define` in a model file; `hill(s, k)` as a key defines a function. Reports can use the plain names. */
  readonly define?: Formulas;
  /** Formulas give exact Jacobians and SIMD code; a function is differentiated by differences. */
  readonly rates: Formulas | RateFunction;
  /** Initial values for species to which the model file gives none. */
  readonly initial?: Formulas;
  /** Name → a linear combination of species that the rates keep constant. It is reported unasked. */
  readonly conserved?: Formulas;
  /** A density that the rates never increase. It is reported unasked, as `entropy`. */
  readonly entropy?: Formula;
  /** Claims that a species at 0 never has a negative rate while the others are not negative. */
  readonly positive?: boolean;
  /** rate = G(uⁿ)·uⁿ⁺¹ + g(uⁿ), with `matrix[row][column]` for G and `rest` for g. What is left out is 0. */
  readonly split?: { readonly matrix: Readonly<Record<string, Formulas>>; readonly rest?: Formulas };
}

/** Kinetics that are built from options, such as a file or a list of reactions. */
export interface KineticsFactory<Options = unknown> {
  /** Keys of the slot that `options` does not name set parameters of the result. */
  create(options: Options, context: SlotContext): Awaitable<KineticsDefinition>;
}

export type Kinetics<Options = unknown> = Contribution<Options> &
  (KineticsDefinition | KineticsFactory<Options>);
