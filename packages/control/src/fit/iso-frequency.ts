import type { Misfit } from "./misfit.js";
import { monotoneCubic } from "./monotone-cubic.js";
import { combinations } from "./scan.js";
import type { Point } from "./unknowns.js";

/** Relative errors of the frequency. A change of sign that stays above `jump` is a switch to another peak. */
const MISMATCH = { root: 1e-6, jump: 1e-3 };
const MOST_REFINEMENTS = 20;
const EDGE_BISECTIONS = 4;

type Mismatch = (at: number) => Promise<number>;
type Probe = readonly [at: number, mismatch: number];

/** The Illinois form of the rule of false position. */
async function rootBetween(mismatch: Mismatch, first: Probe, second: Probe): Promise<number[]> {
  let [[far, farValue], [near, nearValue]] = [first, second];
  for (let count = 0; count < MOST_REFINEMENTS && Math.abs(nearValue) > MISMATCH.root; count++) {
    const at = near - (nearValue * (near - far)) / (nearValue - farValue);
    const value = await mismatch(at);
    if (value * nearValue < 0) [far, farValue] = [near, nearValue];
    else farValue /= 2;
    [near, nearValue] = [at, value];
  }
  return Math.abs(nearValue) <= MISMATCH.jump ? [near] : [];
}

/** Between a point that oscillates and one that does not. The frequency often changes fastest near that edge. */
async function rootNearEdge(mismatch: Mismatch, oscillating: Probe, beyond: number): Promise<number[]> {
  let [inside, outside] = [oscillating, beyond];
  for (let count = 0; count < EDGE_BISECTIONS; count++) {
    const at = (inside[0] + outside) / 2;
    const value = await mismatch(at);
    if (value * inside[1] <= 0) return rootBetween(mismatch, inside, [at, value]);
    if (Number.isNaN(value)) outside = at;
    else inside = [at, value];
  }
  return [];
}

/** Where the frequency is matched along a line. With whole bins that is a band, which counts by its middle. */
async function rootsAlong(mismatch: Mismatch, axis: readonly number[]): Promise<number[]> {
  const values: number[] = [];
  for (const at of axis) values.push(await mismatch(at));
  const isMatch = (i: number): boolean => Math.abs(values[i]) <= MISMATCH.root;
  const roots: number[] = [];
  for (let i = 0; i < axis.length; i++) {
    for (const next of [i - 1, i + 1].filter((other) => Number.isNaN(values[other]))) {
      if (Math.abs(values[i]) > MISMATCH.root)
        roots.push(...(await rootNearEdge(mismatch, [axis[i], values[i]], axis[next])));
    }
    if (isMatch(i)) {
      const first = i;
      while (isMatch(i + 1)) i++;
      roots.push((axis[first] + axis[i]) / 2);
    } else if (values[i] * values[i + 1] < 0 && !isMatch(i + 1))
      roots.push(...(await rootBetween(mismatch, [axis[i], values[i]], [axis[i + 1], values[i + 1]])));
  }
  return roots;
}

/** Joins the roots of neighbouring lines that are each other's nearest. A branch starts at line number `first`. */
function branchesOf(lines: readonly (readonly number[])[]): { first: number; roots: number[] }[] {
  const nearest = (among: readonly number[], to: number): number =>
    among.reduce((best, root) => (Math.abs(root - to) < Math.abs(best - to) ? root : best), Infinity);
  const branches: { first: number; roots: number[] }[] = [];
  lines.forEach((roots, line) => {
    for (const root of roots) {
      const before = nearest(lines[line - 1] ?? [], root);
      const branch = branches.find(
        (other) => other.first + other.roots.length === line && other.roots.at(-1) === before,
      );
      if (branch && nearest(roots, before) === root) branch.roots.push(root);
      else branches.push({ first: line, roots: [root] });
    }
  });
  return branches;
}

/**
 * The curves on which the first residual of `frequency` vanishes. The last unknown is solved for as a function of
 * the one before it, at each level of any others, so three unknowns give a surface in slices.
 */
export async function isoFrequencyCurves(
  frequency: Misfit,
  axes: readonly (readonly number[])[],
  between: number,
): Promise<Point[][]> {
  const [last, along] = axes.toReversed();
  const total = combinations(axes.slice(0, -1)).length;
  const rootsAt = (rest: Point): Promise<number[]> => {
    frequency.done += 1 / total;
    return rootsAlong(async (at) => (await frequency.evaluate([...rest, at]))?.residuals[0] ?? NaN, last);
  };
  if (axes.length === 1) return (await rootsAt([])).map((root) => [[root]]);

  const curves: Point[][] = [];
  for (const level of combinations(axes.slice(0, -2))) {
    const lines: number[][] = [];
    for (const at of along) lines.push(await rootsAt([...level, at]));
    for (const { first, roots } of branchesOf(lines)) {
      const places = monotoneCubic(along.slice(first, first + roots.length), between);
      curves.push(monotoneCubic(roots, between).map((root, i) => [...level, places[i], root]));
    }
  }
  return curves;
}
