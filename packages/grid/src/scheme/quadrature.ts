// Gauss points in every cell of the box, where a field is the parabola through the nearest three nodes.
import type { Known, Sampling, Unknown, WeightedSites } from "@morphogen/assembly";
import { AXES, gradientName } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import type { BoxRegion } from "@morphogen/mesh";
import { product, shapeOf, unravel, type Line } from "../lattice/line.js";
import { MEASURE, unknownFrom } from "../lattice/points.js";
import { polynomialTaps, type Taps } from "../lattice/taps.js";
import { countOf, productOverAxes, tensorSampling, type PointGrid } from "../lattice/tensor-product.js";
import type { Problem } from "./problem.js";

const GAUSS_POINTS = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** Consecutive cells along one axis that lie alike among their nodes, and so share their weights. */
interface Run {
  readonly line: Line;
  readonly first: number;
  readonly count: number;
}

/** At a point of a cell. On corner nodes a cell lies between two, so it takes four, for symmetry. */
function tapsAt(line: Line, cell: number, point: number, order: 0 | 1): Taps {
  return polynomialTaps(line, cell + GAUSS_POINTS[point] - line.margin, line.atCorners ? 4 : 3, order);
}

function runsOf(line: Line): Run[] {
  const { cells } = line.axis;
  const rim = line.periodic ? 0 : line.atCorners ? 2 : 1;
  const starts = Array.from({ length: cells }, (_, cell) => cell).filter(
    (cell) => cell <= rim || cell >= cells - rim,
  );
  return starts.map((first, index) => ({ line, first, count: (starts[index + 1] ?? cells) - first }));
}

/** Sites for accurate integrals over the cells of a region, or of the whole box. */
export function gaussSites(problem: Problem, region?: BoxRegion): WeightedSites[] {
  const runs = problem.lattice.map(runsOf);
  const shape = runs.map(({ length }) => length);
  return Array.from({ length: product(shape) }, (_, index) =>
    unravel(index, shape).map((place, axis) => runs[axis][place]),
  )
    .map((block) => ({ block, grid: cellsOf(block, region) }))
    .filter(({ grid }) => countOf(grid) > 0)
    .map(({ block, grid }) => blockSites(problem, block, grid));
}

function cellsOf(block: readonly Run[], region?: BoxRegion): PointGrid {
  const counts = block.map(({ count }) => count);
  if (!region) return { counts };
  const isInside = (index: number): boolean => {
    const [x, y = 0, z = 0] = unravel(index, counts).map((place, axis) => {
      const { line, first } = block[axis];
      return line.axis.from + (first + place + 0.5) * line.spacing;
    });
    return region.contains([x, y, z]);
  };
  return { counts, chosen: new Int32Array(product(counts)).map((_, index) => index).filter(isInside) };
}

function blockSites({ lattice, model }: Problem, block: readonly Run[], grid: PointGrid): WeightedSites {
  const gauss = { counts: block.map(() => GAUSS_POINTS.length) };
  const combs = block.map(
    ({ line, first }) =>
      (cell: number) =>
        tapsAt(line, first + cell, 1, 0),
  );
  const { width, indices } = tensorSampling(
    grid,
    shapeOf(lattice),
    combs.map((comb) => (cell) => withoutWeights(comb(cell))),
  );
  const derivative = (along: number): Sampling => {
    const taps = block.map(
      ({ line, first }, axis) =>
        (point: number) =>
          tapsAt(line, first, point, axis === along ? 1 : 0),
    );
    const rows = tensorSampling(gauss, shapeOf(lattice), taps);
    const table =
      rows.kind === "rows"
        ? rows.weights
        : new Float64Array(countOf(gauss) * width).map((_, at) => rows.table[at % width]);
    return { kind: "table", width, indices, table };
  };
  const [value, ...slopes] = [-1, ...lattice.keys()].map(derivative);
  const unknown = model.species.flatMap(({ name }): [string, Unknown][] => [
    [name, unknownFrom(name, () => value)],
    ...slopes.map((slope, axis): [string, Unknown] => [
      gradientName(name, axis),
      unknownFrom(name, () => slope),
    ]),
  ]);

  const coordinates = block.map(({ line, first, count }, axis): [string, Known] => {
    const along = (of: (place: number) => number) => (other: number, place: number) =>
      other === axis ? of(place) : 1;
    const cells = productOverAxes(
      grid,
      along((cell) => cell),
    );
    const fractions = productOverAxes(
      gauss,
      along((point) => GAUSS_POINTS[point]),
    );
    const ends = new Int32Array(2 * cells.length).map((_, at) => cells[at >> 1] + (at & 1));
    const table = new Float64Array(2 * fractions.length).map((_, at) =>
      at & 1 ? fractions[at >> 1] : 1 - fractions[at >> 1],
    );
    const values = new Float64Array(count + 1).map(
      (_, edge) => line.axis.from + (first + edge) * line.spacing,
    );
    return [AXES[axis], { values, sampling: { kind: "table", width: 2, indices: ends, table } }];
  });
  const weights = productOverAxes(gauss, (axis, point) => GAUSS_WEIGHTS[point] * lattice[axis].spacing);
  const measure: Known = {
    values: Float64Array.of(1),
    sampling: { kind: "table", width: 1, indices: new Int32Array(countOf(grid)), table: weights },
  };
  const known = { ...Object.fromEntries(coordinates), [MEASURE]: measure };
  return {
    sites: {
      elements: countOf(grid),
      pointsPerElement: countOf(gauss),
      known,
      unknown: Object.fromEntries(unknown),
    },
    weight: sym(MEASURE),
  };
}

function withoutWeights({ nodes }: Taps): Taps {
  return { nodes, weights: nodes.map(() => 1) };
}
