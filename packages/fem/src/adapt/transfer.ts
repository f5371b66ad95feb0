// Moves a field between two meshes through their common refinement, on which both are polynomials.
import { InputError, type DiscretisationContext } from "@morphogen/core";
import { matrixFromTriplets } from "@morphogen/linalg";
import {
  forEachOverlap,
  overlapPoint,
  simplexMeasures,
  type MeshRegion,
  type Overlap,
  type SimplexMesh,
} from "@morphogen/mesh";
import { basisAt, tabulate, type ReferenceElement } from "../reference/element.js";
import { simplexRule, type Barycentric } from "../reference/quadrature.js";

/** How one species is held on a mesh. */
export interface Carrier {
  readonly name: string;
  readonly region: MeshRegion;
  readonly element: ReferenceElement;
  readonly order: number;
  /** Where the element's coefficients are values, if they are. */
  readonly nodes?: readonly Barycentric[];
  /** The block's entries for each simplex. Those from `size` on are fixed. */
  readonly entries: Int32Array;
  readonly size: number;
}

interface Field extends Carrier {
  readonly mesh: SimplexMesh;
  /** All entries, the fixed ones too. */
  readonly values: Float64Array;
}

/** The value of a field in a simplex, from the values of its element's basis at a point. */
function valueIn({ entries, values }: Field, simplex: number, basis: readonly number[]): number {
  let value = 0;
  for (let k = 0; k < basis.length; k++) value += basis[k] * values[entries[simplex * basis.length + k]];
  return value;
}

function basisOf({ element, order, nodes }: Field): (point: Barycentric) => readonly number[] {
  return nodes && order === 1 ? (point) => point : basisAt(element);
}

/** Curved boundaries are straightened, so that both meshes cover the same points. */
function overlap(to: Field, from: Field, visit: (piece: Overlap) => void): void {
  const [a, b] = [to, from].map(({ region, mesh: { points, straightPoints, spaceDimension } }) => ({
    ...region,
    spaceDimension,
    points: straightPoints ?? points,
  }));
  forEachOverlap(a, b, visit);
}

/** ∫ u·φ for each function φ of the new mesh. Where a curved boundary has moved, the total of u is put right. */
function loadsOf(from: Field, to: Field): Float64Array {
  const { points, weights } = simplexRule(to.region.dimension, 2 * to.order);
  const measures = simplexMeasures(to.mesh, to.region);
  const basis = basisOf(to);
  const [loads, magnitudes] = [0, 1].map(() => new Float64Array(to.values.length));
  let [total, magnitude] = [0, 0];
  overlap(to, from, ({ first, second, share, corners }) => {
    for (let q = 0; q < points.length; q++) {
      const value = valueIn(from, second, basis(overlapPoint(corners, points[q], 1)));
      const amount = weights[q] * share * measures[first] * value;
      const tests = basis(overlapPoint(corners, points[q], 0));
      total += amount;
      magnitude += Math.abs(amount);
      for (let k = 0; k < tests.length; k++) {
        loads[to.entries[first * tests.length + k]] += amount * tests[k];
        magnitudes[to.entries[first * tests.length + k]] += Math.abs(amount) * tests[k];
      }
    }
  });
  const table = points.map(basis);
  const before = simplexMeasures(from.mesh, from.region).reduce(
    (sum, measure, simplex) =>
      weights.reduce((part, weight, q) => part + measure * weight * valueIn(from, simplex, table[q]), sum),
    0,
  );
  const correction = magnitude === 0 ? 0 : (before - total) / magnitude;
  return loads.map((load, entry) => load + correction * magnitudes[entry]);
}

/** The L² projection. It keeps the total of a species that has no fixed nodes. */
export function project({ arena, services }: DiscretisationContext, from: Field, to: Field): Float64Array {
  const { size, entries, element, region } = to;
  if (size === 0) return new Float64Array(0);
  const loads = loadsOf(from, to).slice(0, size);
  const { points, weights } = simplexRule(region.dimension, 2 * to.order);
  const [table, width] = [tabulate(element, points), element.basis.length];
  const local = new Float64Array(width * width).map((_, at) =>
    weights.reduce(
      (sum, weight, q) =>
        sum + weight * table[q * width + Math.floor(at / width)] * table[q * width + (at % width)],
      0,
    ),
  );
  const [row, column, value]: number[][] = [[], [], []];
  simplexMeasures(to.mesh, region).forEach((measure, simplex) => {
    local.forEach((product, at) => {
      const [i, j] = [
        entries[simplex * width + Math.floor(at / width)],
        entries[simplex * width + (at % width)],
      ];
      if (i < size && j >= size) loads[i] -= measure * product * to.values[j];
      if (i >= size || j >= size) return;
      row.push(i);
      column.push(j);
      value.push(measure * product);
    });
  });
  return arena.withScratch((scratch) => {
    const matrix = matrixFromTriplets(scratch, size, size, { row, column, value });
    const x = scratch.vectorOf(loads);
    const factors = services.linearSolver.analyse(scratch, matrix.pattern, { blockSizes: [size] });
    factors.factorise(matrix);
    factors.solve(x, x);
    return x.values.slice();
  });
}

/** The old field's values at the new nodes. */
export function interpolate(from: Field, to: Field): Float64Array {
  const { nodes, entries, size } = to;
  if (!nodes)
    throw new InputError('Discontinuous elements have no nodes. Use "conservative".', {
      path: ["adapt", "transfer"],
    });
  const basis = basisOf(from);
  const values = new Float64Array(size);
  // Of the old simplices that overlap a node's own, the one that it lies deepest in gives its value.
  const depths = new Float64Array(size).fill(-Infinity);
  overlap(to, from, ({ first, second, whole }) =>
    nodes.forEach((node, k) => {
      const entry = entries[first * nodes.length + k];
      const point = overlapPoint(whole, node, 1);
      if (entry >= size || Math.min(...point) <= depths[entry]) return;
      depths[entry] = Math.min(...point);
      values[entry] = valueIn(from, second, basis(point));
    }),
  );
  return values;
}
