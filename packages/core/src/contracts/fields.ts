import type { Expr } from "@morphogen/expr";

import type { Point } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { Operator } from "./system.js";

/** One number taken from a formula of the fields over a region. */
export type Observation = { readonly formula: Expr; readonly region: string } &
  /** By the scheme's own quadrature, so that a conserved mass shows as constant. */
  (
    | { readonly kind: "integral" }
    /** Of the reconstructed fields, by a quadrature good enough for error tables. */
    | { readonly kind: "accurate-integral" }
    /** Over nodal or cell values. */
    | { readonly kind: "minimum" | "maximum" }
    | { readonly kind: "at"; readonly point: Point }
  );

/** What a picture or a file shows values on. */
export type DisplayMesh =
  /** A box in cells, given by their edges along each axis; x varies fastest. */
  | { readonly kind: "lattice"; readonly edges: readonly Float64Array[] }
  /** `dimension + 1` point numbers for each cell. A well-mixed model is one point in no dimensions. */
  | {
      readonly kind: "simplices";
      readonly dimension: number;
      readonly spaceDimension: number;
      readonly points: Float64Array;
      readonly cells: Int32Array;
    };

export interface DisplayField {
  /** A species, or another field of the scheme such as a flux. */
  readonly name: string;
  readonly location: "points" | "cells";
  /** 1, or the dimension of space for a vector, whose components are then interleaved. */
  readonly components: number;
  /** A copy, outside the arena. */
  readonly values: Float64Array;
}

/** The fields that live on one region. A system returns the same `mesh` object until its mesh moves. */
export interface Piece {
  readonly region: string;
  readonly mesh: DisplayMesh;
  readonly fields: readonly DisplayField[];
  /** On a line: the places of interfaces, across which the fields jump. */
  readonly interfaces?: readonly number[];
}

/** out += factor·∂(an observation)/∂u. */
export type ObservationGradient = (t: number, u: Vector, factor: number, out: Vector) => void;

/** States seen as fields, and fields made into states. */
export interface Fields {
  /** Prepares an observation. Throws `InputError` for a point outside the region or a species not on it. */
  observe(observation: Observation): (t: number, u: Vector) => number;
  /** Prepares the exact derivative of the `integral` observation of a formula. */
  integralGradient?(formula: Expr, region: string): ObservationGradient;
  /** Prepares the exact derivative of any observation. An extreme over many values has none. */
  observationGradient?(observation: Observation): ObservationGradient | undefined;
  /** That derivative as an operator, whose Jacobian is the second derivative. */
  integralSlope?(formula: Expr, region: string): Operator;
  display(t: number, u: Vector): readonly Piece[];
  /** Makes the state in which each species is its formula of x, y, z, t, the parameters and the inputs. */
  represent(formulas: Readonly<Record<string, Expr>>, t: number, out: Vector): void;
}
