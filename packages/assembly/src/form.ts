import type { Observation, Piece, TermTag } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";

/**
 * A linear map from an array to the points of a set of elements. All arrays are plain ones, outside the
 * arena; samplings that share an `indices` object share their gather and their matrix pattern.
 */
export type Sampling =
  /** Element e has one point, which takes entry e. This is the fastest kind. */
  | { readonly kind: "identity" }
  /** Point q of element e takes Σᵢ table[q·width + i] · array[indices[e·width + i]]. */
  | {
      readonly kind: "table";
      readonly width: number;
      readonly indices: Int32Array;
      readonly table: Float64Array;
    }
  /** Element e has one point, which takes Σᵢ weights[e·width + i] · array[indices[e·width + i]]. */
  | {
      readonly kind: "rows";
      readonly width: number;
      readonly indices: Int32Array;
      readonly weights: Float64Array;
    };

/** A name whose values are sampled from fixed data: a coordinate, a weight, a normal. */
export interface Known {
  readonly values: Float64Array;
  readonly sampling: Sampling;
}

/** A name whose values are sampled from a block of the state, followed by that block's fixed entries. */
export interface Unknown {
  readonly block: string;
  readonly sampling: Sampling;
}

/**
 * Points at which formulas can be evaluated: `pointsPerElement` in each of `elements` cells, faces or nodes.
 * Formulas there may name `t`, the parameters, the inputs, and whatever is listed here. Names that no formula
 * uses cost nothing. Give names of your own a character such as `#`, which users cannot type.
 */
export interface Sites {
  readonly elements: number;
  readonly pointsPerElement: number;
  /** Between them, `known` and `derived` must give `x`, `y`, `z` as far as the domain has them. */
  readonly known: Readonly<Record<string, Known>>;
  readonly unknown: Readonly<Record<string, Unknown>>;
  /** Names that stand for formulas of the others, such as a gradient from its reference components. */
  readonly derived?: Readonly<Record<string, Expr>>;
}

/** Adds samplingᵀ · integrand to a block. What falls on fixed entries is dropped. */
export interface Test {
  readonly block: string;
  readonly sampling: Sampling;
  /** Includes the quadrature weight. */
  readonly integrand: Expr;
}

/** One part of the storage S or of a term F, in d/dt S = Σ F. */
export interface Form {
  readonly tag: TermTag | "storage";
  readonly sites: Sites;
  readonly tests: readonly Test[];
}

/** Entries that a formula of x, y, z, t, the parameters and the inputs prescribes, one for each point. */
export interface FixedEntries {
  readonly sites: Sites;
  readonly formula: Expr;
}

export interface BlockLayout {
  readonly name: string;
  /** How many unknowns it has. */
  readonly size: number;
  /** Boundary values, say. They are no part of the state; samplings number them from `size` on, in order. */
  readonly fixed?: readonly FixedEntries[];
  readonly algebraic?: boolean;
}

/** Sites of an observation, with the quadrature weight of each point. Other observations ignore the weight. */
export interface WeightedSites {
  readonly sites: Sites;
  readonly weight: Expr;
}

/** Evaluates formulas on a discretisation's sites, at the present parameters. */
export interface Evaluator {
  /** The value at every point, element by element, as a new plain array. */
  sample(sites: Sites, formula: Expr): Float64Array;
  /** Σ samplingᵀ · integrand over some tests, as a new plain array of the block's unknowns. */
  integrate(sites: Sites, tests: readonly Test[]): Float64Array;
  /** A copy of a block's unknowns followed by its fixed entries. */
  block(name: string): Float64Array;
}

/** A discretisation's whole description of a system. */
export interface Scheme {
  readonly description: string;
  readonly blocks: readonly BlockLayout[];
  /** With no `storage` form, S is the identity. */
  readonly forms: readonly Form[];
  /** Where to evaluate an observation: one point for `at`. Species and their gradients must have names there. */
  sitesFor(observation: Observation): readonly WeightedSites[];
  /** The unknowns of each block that represent the formulas, one for each species. Blocks left out are 0. */
  represent(
    formulas: Readonly<Record<string, Expr>>,
    evaluator: Evaluator,
  ): Readonly<Record<string, Float64Array>>;
  display(evaluator: Evaluator): readonly Piece[];
}
