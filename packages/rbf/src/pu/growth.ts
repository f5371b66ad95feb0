import type { DiscretisationContext } from "@morphogen/core";
import { axpy, combine, dot, maxNorm, scale, SparseMatrix, type Factorisation } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Partition } from "./partition.js";
import { matrixOf } from "./rows.js";

export interface Growth {
  /** Where the fastest mode peaks, and its Rayleigh quotient. */
  readonly node: number;
  readonly rate: number;
  /** The nodes that growing modes have taken over. */
  readonly footprint: readonly number[];
}

/** A diffusion operator on the rows of a partition. */
export type Diffusion = Pick<Partition, "rows" | "laplacian" | "nodes">;

const STEPS = 120;
/** A mode lives where it exceeds this share of its peak. */
const FOOTPRINT = 0.1;
/** Noise of size ½ that has diffused for `STEPS` changes by far less than this in one more. */
const UNSETTLED = 0.02;
/** Noise that keeps more than this of its roughness over a second `STEPS` is not decaying. */
const LEAST_DECAY = 0.95;
/** Implicit half steps, in explicit ones. Each finds rates from a fiftieth to fifty times its inverse. */
const HALF_STEPS = [3, 60, 3000];
/** Ten times the size of the noise. */
const RISEN = 5;
const OVERFLOW = 1e100;

/** For each node, a step short enough for Euler's method by Gershgorin's theorem. */
function localSteps({ rows: { start }, laplacian, nodes }: Diffusion): Float64Array {
  return new Float64Array(nodes.count).map((_, row) => {
    let sum = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) sum += Math.abs(laplacian[entry]);
    return 1 / (sum || 1);
  });
}

/** Takes Euler steps, each node at its own pace, so that coarse parts are probed as well as fine ones. */
function relax(matrix: SparseMatrix, steps: Float64Array, u: Vector, change: Vector): number {
  for (let step = 0; step < STEPS && maxNorm(u) < OVERFLOW; step++) {
    change.values.fill(0);
    matrix.multiplyAdd(1, u, change);
    const { values } = change;
    for (let node = 0; node < steps.length; node++) values[node] *= steps[node];
    axpy(1, change, u);
  }
  return maxNorm(change);
}

function nodesAbove({ values }: Vector, least: number): number[] {
  return [...values.keys()].filter((node) => Math.abs(values[node]) > least);
}

function growthOf(matrix: SparseMatrix, mode: Vector, work: Vector): Growth {
  scale(1 / maxNorm(mode), mode);
  work.values.fill(0);
  matrix.multiplyAdd(1, mode, work);
  return {
    node: nodesAbove(mode, 0.99)[0] ?? 0,
    rate: dot(mode, work) / dot(mode, mode),
    footprint: nodesAbove(mode, FOOTPRINT),
  };
}

/** Takes Crank–Nicolson steps, which magnify exactly the modes whose eigenvalues have a positive real part. */
function crankNicolson(
  factors: Factorisation,
  matrix: SparseMatrix,
  halfStep: number,
  u: Vector,
  work: Vector,
): void {
  const { arena } = u;
  const shifted = SparseMatrix.zeros(arena, matrix.pattern);
  scale(-halfStep, matrix.entries, shifted.entries);
  const { rowStart, column } = matrix.pattern;
  for (let row = 0; row < u.length; row++)
    shifted.entries.values[column.values.indexOf(row, rowStart.values[row])] += 1;
  factors.factorise(shifted);
  for (let step = 0; step < STEPS && maxNorm(u) < OVERFLOW; step++) {
    factors.solve(u, work);
    combine(2, work, -1, u, u);
  }
}

/**
 * Looks for growing modes of the Laplacian by letting noise diffuse. Explicit steps find fast ones, in linear time.
 * @param thorough Looks for slow ones too, which takes sparse factorisations.
 */
export function findGrowth(
  context: DiscretisationContext,
  partition: Diffusion,
  thorough: boolean,
): Growth | undefined {
  return context.arena.withScratch((arena) => {
    const matrix = matrixOf(arena, partition.rows, partition.laplacian);
    const steps = localSteps(partition);
    const draw = context.services.random.stream(1, 1);
    const noise = steps.map(() => draw() - 0.5);
    const [u, change] = [arena.vectorOf(noise), arena.vector(noise.length)];
    const before = relax(matrix, steps, u, change);
    const unsettled = nodesAbove(change, UNSETTLED);
    const after = relax(matrix, steps, u, change);
    // Without the constant term, a constant drifts at a rate that is only the error of the scheme.
    const decays = maxNorm(u) < 1 && (after < LEAST_DECAY * before || after < 1e-6);
    if (decays && !thorough) return undefined;
    const fast = decays ? undefined : growthOf(matrix, change, u);
    // On uneven points the unequal steps can themselves cause growth, so only a positive rate is proof.
    if (fast && fast.rate > 0) return { ...fast, footprint: [...fast.footprint, ...unsettled] };

    const median = steps.slice().sort()[steps.length >> 1];
    const factors = context.services.linearSolver.analyse(arena, matrix.pattern);
    for (const length of decays ? HALF_STEPS.slice(1) : HALF_STEPS) {
      u.values.set(noise);
      crankNicolson(factors, matrix, length * median, u, change);
      if (!(maxNorm(u) < RISEN)) return growthOf(matrix, u, change);
    }
    return undefined;
  });
}
