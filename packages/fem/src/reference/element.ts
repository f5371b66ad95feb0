import type { Sampling } from "@morphogen/assembly";
import { differentiate, evaluator, ONE, sub, sym, type Expr } from "@morphogen/expr";
import type { Barycentric } from "./quadrature.js";

/** Reference coordinate k is the barycentric coordinate of corner k + 1. */
const COORDINATES = ["#1", "#2", "#3"];

/** Scalar functions on the reference simplex. A vector element is one of these for each component. */
export interface ReferenceElement {
  readonly dimension: number;
  /** Formulas of `barycentricCoordinates(dimension)`. */
  readonly basis: readonly Expr[];
  /** Where given, function i of the element is Σⱼ mixing[i][j]·basis[j]. */
  readonly mixing?: readonly (readonly number[])[];
}

export function barycentricCoordinates(dimension: number): Expr[] {
  const coordinates = COORDINATES.slice(0, dimension).map(sym);
  return [coordinates.reduce<Expr>((rest, coordinate) => sub(rest, coordinate), ONE), ...coordinates];
}

/** The basis at a point, differentiated along each reference coordinate in `along`. */
export function basisAt(
  element: ReferenceElement,
  along: readonly number[] = [],
): (point: Barycentric) => number[] {
  const functions = element.basis.map((formula) =>
    evaluator(
      along.reduce((derivative, k) => differentiate(derivative, COORDINATES[k]), formula),
      COORDINATES,
    ),
  );
  return (point) => {
    const values = functions.map((at) => at(point[1] ?? 0, point[2] ?? 0, point[3] ?? 0));
    return element.mixing?.map((row) => row.reduce((sum, share, j) => sum + share * values[j], 0)) ?? values;
  };
}

/**
 * Entry `point·size + function`: the basis, differentiated along each reference coordinate in `along`.
 * A point with too few coordinates lies on the face of the first corners.
 */
export function tabulate(
  element: ReferenceElement,
  points: readonly Barycentric[],
  along: readonly number[] = [],
): Float64Array {
  const [at, width] = [basisAt(element, along), element.basis.length];
  const table = new Float64Array(points.length * width);
  points.forEach((point, index) => table.set(at(point), index * width));
  return table;
}

/** One point in each of some simplices, whose coefficients are the entries `indices`. */
export function pointSampling(
  element: ReferenceElement,
  indices: Int32Array,
  points: readonly Barycentric[],
): Extract<Sampling, { kind: "rows" }> {
  return { kind: "rows", width: element.basis.length, indices, weights: tabulate(element, points) };
}
