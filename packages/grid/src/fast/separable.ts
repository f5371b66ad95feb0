import type { Species } from "@morphogen/core";
import { isZero, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { diffusesEvenly, diffusivity, readsState, type Problem } from "../scheme/problem.js";
import type { Wall } from "../scheme/wall.js";

/** The diffusion of one species along one axis: D times a second difference that is the same on every line. */
export interface AxisDiffusion {
  readonly axis: number;
  readonly line: Line;
  /** A formula of the parameters. */
  readonly diffusivity: Expr;
  /** At each end, whether the value is prescribed there, and not the flux. */
  readonly fixed: readonly [boolean, boolean];
}

/** For each species, the axes along which it diffuses. */
export type SeparableDiffusion = readonly (readonly AxisDiffusion[])[];

/** The diffusion term as sums of one-dimensional operators, if it is such a sum. */
export function separate(problem: Problem, walls: readonly Wall[]): SeparableDiffusion | undefined {
  const parts = problem.model.species.map((species, index) =>
    separateSpecies(problem, walls, species, index),
  );
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function separateSpecies(
  problem: Problem,
  walls: readonly Wall[],
  species: Species,
  index: number,
): AxisDiffusion[] | undefined {
  if (!diffusesEvenly(species, problem)) return undefined;
  const parts: AxisDiffusion[] = [];
  for (const [axis, line] of problem.lattice.entries()) {
    if (isZero(diffusivity(species, axis))) continue;
    const ends = [0, 1].map((end) =>
      walls
        .filter(({ patch: { side } }) => side.axis === axis && side.end === end)
        .map(({ patch }) => patch.conditions[index]),
    );
    const values = ends.map((conditions) => conditions.filter(({ kind }) => kind === "value"));
    const isMixed = values.some(({ length }, end) => length > 0 && length < ends[end].length);
    if (isMixed || values.flat().some(({ formula }) => readsState(formula, problem))) return undefined;
    parts.push({
      axis,
      line,
      diffusivity: diffusivity(species, axis),
      fixed: [values[0].length > 0, values[1].length > 0],
    });
  }
  return parts;
}

export function alongAxis(diffusion: SeparableDiffusion, axis: number): SeparableDiffusion {
  return diffusion.map((parts) => parts.filter((part) => part.axis === axis));
}

/** The second difference on a line with walls: the lower, diagonal and upper entry of each row. */
export function secondDifference({ line, fixed }: AxisDiffusion): Float64Array {
  const { size, spacing } = line;
  const rows = new Float64Array(3 * size);
  for (let node = 0; node < size; node++) {
    const weight = 1 / (spacing * line.measure(node));
    const [lower, upper] = [node > 0 ? weight : 0, node < size - 1 ? weight : 0];
    rows.set([lower, -lower - upper, upper], 3 * node);
  }
  for (const end of ([0, 1] as const).filter((side) => fixed[side])) {
    const node = line.fromWall(end, 0);
    line.flatWallWeights.forEach((weight, depth) => {
      rows[3 * node + 1 + line.fromWall(end, depth) - node] -=
        (weight * line.wallConductance) / line.measure(node);
    });
  }
  return rows;
}

/** Weights W for which W times the second difference is symmetric. */
export function symmetriser({ line, fixed }: AxisDiffusion, node: number): number {
  const isBesideValue = (node === 0 && fixed[0]) || (node === line.size - 1 && fixed[1]);
  return isBesideValue ? 1 : line.measure(node) / line.spacing;
}
