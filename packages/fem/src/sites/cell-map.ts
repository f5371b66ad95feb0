import { apply, div, mul, num, type Expr } from "@morphogen/expr";
import {
  combination,
  determinant,
  dot,
  inverseTransposed,
  lengthOf,
  scaled,
  type ExprVector,
} from "./vectors.js";

/** The affine map from the reference simplex to each cell, as formulas. Vectors have an entry for each axis. */
export interface CellMap {
  readonly position: ExprVector;
  /** From corner 0 to each other corner: the columns of the Jacobian. */
  readonly edges: readonly ExprVector[];
  /** The gradient of each corner's barycentric coordinate. On a curve or a surface it is tangential. */
  readonly cornerGradients: readonly ExprVector[];
  /** Length, area or volume; 1 for a point. */
  readonly measure: Expr;
}

const FACTORIALS = [1, 1, 2, 6];

export function cellMap(position: ExprVector, edges: readonly ExprVector[]): CellMap {
  const size = position.length;
  const gram = edges.map((a) => edges.map((b) => dot(a, b)));
  const flat = edges.length === size;
  const duals = flat
    ? inverseTransposed(edges)
    : inverseTransposed(gram).map((row) => combination(row, edges, size));
  const stretch = flat ? apply("abs", determinant(edges)) : apply("sqrt", determinant(gram));
  return {
    position,
    edges,
    cornerGradients: [
      combination(
        duals.map(() => num(-1)),
        duals,
        size,
      ),
      ...duals,
    ],
    measure: mul(stretch, 1 / FACTORIALS[edges.length]),
  };
}

/** The outward unit normal of the facet opposite a corner. On a surface it lies in the cell's plane. */
export function outwardNormal({ cornerGradients }: CellMap, corner: number): Expr[] {
  return scaled(div(-1, lengthOf(cornerGradients[corner])), cornerGradients[corner]);
}
