import { brief, type DiscretisationContext } from "@morphogen/core";
import { axpy, copy, dot, maxNorm, scale, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { formatPoint, optionError, pointOf, squareTo } from "../support.js";
import type { Partition } from "./partition.js";
import { matrixOf } from "./rows.js";

const STEPS = 120;
const MOST_ROUNDS = 10;
/** A growing mode lives where it exceeds this share of its peak. */
const FOOTPRINT = 0.1;
/** Noise that has spread for `STEPS` and then keeps more of its roughness than this is not decaying. */
const LEAST_DECAY = 0.95;
/** The mean relative error of the Laplacian of a paraboloid: above the first it is told, above the second refused. */
const NOTABLE_DEFECT = 0.02;
const WORST_DEFECT = 0.25;

/** A time step for each node, short enough that Euler's method is stable there by Gershgorin's theorem. */
function localSteps({ rows: { start }, laplacian, nodes }: Partition): Float64Array {
  return new Float64Array(nodes.count).map((_, row) => {
    let sum = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) sum += Math.abs(laplacian[entry]);
    return 1 / sum;
  });
}

/** Takes Euler steps, and gives the last change: the part of the state that is not yet constant. */
function relax(matrix: SparseMatrix, steps: Float64Array, u: Vector, change: Vector): number {
  for (let step = 0; step < STEPS && maxNorm(u) < 1e100; step++) {
    change.values.fill(0);
    matrix.multiplyAdd(1, u, change);
    const { values } = change;
    for (let node = 0; node < steps.length; node++) values[node] *= steps[node];
    axpy(1, change, u);
  }
  return maxNorm(change);
}

/**
 * Diffuses noise, with each node at its own pace so that coarse parts are probed as well as fine ones. If that
 * does not decay, gives the mode that has taken over, with a peak of 1, and its rate of growth.
 */
function growingMode(
  parent: Arena,
  partition: Partition,
  draw: () => number,
): { mode: Float64Array; rate: number } | undefined {
  return parent.withScratch((arena) => {
    const matrix = matrixOf(arena, partition.rows, partition.laplacian);
    const steps = localSteps(partition);
    const [u, change] = [arena.vectorOf(steps.map(() => draw() - 0.5)), arena.vector(steps.length)];
    const [before, after] = [relax(matrix, steps, u, change), relax(matrix, steps, u, change)];
    // Without the constant term, a constant drifts at a rate that is only the error of the scheme.
    if (maxNorm(u) < 1 && (after < LEAST_DECAY * before || after < 1e-6)) return undefined;
    scale(1 / after, change, u);
    copy(u, change);
    matrix.multiplyAdd(1, u, change);
    return { mode: u.values.slice(), rate: dot(u, change) / dot(u, u) - 1 };
  });
}

/** On any smooth surface, the Laplacian of |x − p|² is 4 at p. */
function meanDefect({ rows: { start, column }, laplacian, nodes: { points, count } }: Partition): number {
  let total = 0;
  for (let row = 0; row < count; row++) {
    const place = pointOf(points, row);
    let sum = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++)
      sum += laplacian[entry] * squareTo(points, column[entry], place);
    total += Math.abs(sum / 4 - 1);
  }
  return total / count;
}

/** Sharpens the kernel wherever the Laplacian has a growing mode. Refuses one that stays unstable, or is far off. */
export function stabilise({ arena, services }: DiscretisationContext, partition: Partition): void {
  const { nodes, patchesAt, choosesShapes } = partition;
  for (let round = 0; ; round++) {
    const growth = growingMode(arena, partition, services.random.stream(1, 1));
    if (!growth) break;
    const { mode, rate } = growth;
    if (!choosesShapes || round === MOST_ROUNDS) {
      const place = formatPoint(
        pointOf(
          nodes.points,
          Math.max(
            0,
            mode.findIndex((value) => Math.abs(value) > 0.99),
          ),
        ),
      );
      const cure = choosesShapes
        ? 'The points there may be uneven or noisy, or the surface too sharply bent. Thin them with "nodes", add points, or use "fem"'
        : 'Raise "shape", or leave the options out so that they are chosen';
      throw optionError(
        "shape",
        `The Laplacian has a mode near ${place} that does not decay${rate > 0 ? `: it grows at a rate of about ${brief(rate)}` : ""}. ${cure}.`,
      );
    }
    partition.sharpen(
      new Set(patchesAt.flatMap((patches, node) => (Math.abs(mode[node]) > FOOTPRINT ? patches : []))),
    );
  }
  const defect = meanDefect(partition);
  if (defect <= NOTABLE_DEFECT) return;
  const cure = choosesShapes
    ? 'Use more points, or "fem" if the surface has edges'
    : 'Use more points, a lower "shape" or larger patches';
  const message = `The Laplacian of a paraboloid is off by ${Math.round(100 * defect)}% on average. ${cure}.`;
  if (!(defect <= WORST_DEFECT)) throw optionError("shape", message);
  services.logger.warn(message);
}
