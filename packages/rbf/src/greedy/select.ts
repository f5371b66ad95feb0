import { choleskyPivots, denseProduct, qrPivots } from "@morphogen/linalg";
import { pickTriples, triple, type Surfaces } from "@morphogen/mesh";
import type { Arena } from "@morphogen/wasm";
import { INVERSE_MULTIQUADRIC, type Kernel } from "../kernels.js";
import type { PuOptions } from "../options.js";
import { optionError, squareTo } from "../support.js";

/** What a greedy choice works with. */
export interface Chooser {
  readonly arena: Arena;
  readonly surfaces: Surfaces;
  readonly kernel: Kernel;
  readonly shape: number;
  /** Uniform draws. */
  readonly draw: () => number;
}

/** The most that the default spends on a factor, and that any method may spend, in bytes. */
const USUAL_MEMORY = 200e6;
const MOST_MEMORY = 2e9;
const SKETCH_BLOCK = 256;
const CANDIDATES_PER_PATCH = 200;
/** Patches reach this much beyond the cover that they must give, and each keeps this much more than its share. */
const PATCH_OVERLAP = 1.1;
const SURPLUS = 1.7;

/** Spare rows keep the last pivots from being left to chance. */
const sketchRows = (count: number): number => Math.ceil(1.2 * count) + 10;

/** Columns of the kernel matrix, from `first` on, as many as `out` holds. */
function fillColumns(
  { kernel, shape }: Chooser,
  points: Float64Array,
  first: number,
  out: Float64Array,
): void {
  const size = points.length / 3;
  for (let column = 0; column < out.length / size; column++) {
    const centre = triple(points, first + column);
    for (let row = 0; row < size; row++)
      out[column * size + row] = kernel.phi(shape * shape * squareTo(points, row, centre));
  }
}

function byQr(chooser: Chooser, points: Float64Array, count: number): Int32Array {
  return chooser.arena.withScratch((arena) => {
    const size = points.length / 3;
    const entries = arena.vector(size * size);
    fillColumns(chooser, points, 0, entries.values);
    return qrPivots(arena, { rows: size, columns: size, entries }, count);
  });
}

/** Pivots of ΩA for a Gaussian Ω. A is formed a few columns at a time. */
function bySketch(chooser: Chooser, points: Float64Array, count: number): Int32Array {
  return chooser.arena.withScratch((arena) => {
    const [size, rows] = [points.length / 3, sketchRows(count)];
    const [omega, sketch, block] = [rows, rows, SKETCH_BLOCK].map((height) => arena.vector(height * size));
    const multiply = denseProduct(arena);
    const { draw } = chooser;
    omega.values.set(
      omega.values.map(() => Math.sqrt(-2 * Math.log(1 - draw())) * Math.cos(2 * Math.PI * draw())),
    );
    for (let first = 0; first < size; first += SKETCH_BLOCK) {
      const columns = Math.min(SKETCH_BLOCK, size - first);
      const entries = block.part(0, size * columns);
      fillColumns(chooser, points, first, entries.values);
      multiply(
        1,
        { rows, columns: size, entries: omega },
        { rows: size, columns, entries },
        sketch.part(first * rows, columns * rows),
      );
    }
    return qrPivots(arena, { rows, columns: size, entries: sketch }, count);
  });
}

/** The P-greedy choice of De Marchi, Schaback and Wendland (2005). */
function byCholesky(chooser: Chooser, points: Float64Array, count: number): Int32Array {
  const definite = chooser.kernel.positiveDefinite ? chooser : { ...chooser, kernel: INVERSE_MULTIQUADRIC };
  const diagonal = new Float64Array(points.length / 3).fill(definite.kernel.phi(0));
  return choleskyPivots(
    chooser.arena,
    { diagonal, column: (index, out) => fillColumns(definite, points, index, out) },
    count,
  );
}

const METHODS = {
  qr: { choose: byQr, numbers: (size: number) => size * size },
  randomised: {
    choose: bySketch,
    numbers: (size: number, count: number) => 2 * size * sketchRows(count),
  },
  cholesky: { choose: byCholesky, numbers: (size: number, count: number) => size * count },
  farthest: {
    choose: ({ surfaces }: Chooser, points: Float64Array, count: number) =>
      surfaces.farthestPoints(points, count),
    numbers: () => 0,
  },
};

/** Numbers of `count` well-spread points. */
export function choose(
  chooser: Chooser,
  points: Float64Array,
  count: number,
  selection: PuOptions["selection"],
): Int32Array {
  const size = points.length / 3;
  const method =
    selection !== "auto" ? selection : 8 * size * count <= USUAL_MEMORY ? "cholesky" : "farthest";
  const bytes = 8 * METHODS[method].numbers(size, count);
  if (bytes > MOST_MEMORY) {
    throw optionError(
      "selection",
      `Choosing ${count} of ${size} points by ${method} needs ${(bytes / 1e9).toFixed(1)} GB. Set "preselect: true", or "selection: farthest".`,
    );
  }
  const chosen = METHODS[method].choose(chooser, points, count);
  if (chosen.length === count) return chosen;
  if (selection === "auto") return chooser.surfaces.farthestPoints(points, count);
  throw optionError(
    "shape",
    `The kernel is so flat that it tells only ${chosen.length} points apart, not ${count}. Raise "shape".`,
  );
}

/** Candidates for a choice of `count`: the union of what pivoted QR keeps in each of some overlapping balls. */
export function preselect(chooser: Chooser, points: Float64Array, count: number): Int32Array {
  const { farthestPoints, PointIndex } = chooser.surfaces;
  const size = points.length / 3;
  const centres = pickTriples(points, farthestPoints(points, Math.ceil(size / CANDIDATES_PER_PATCH) + 1));
  // The last centre is the point farthest from the others, so it measures their cover.
  const last = centres.length / 3 - 1;
  const cover = Math.min(
    ...Array.from({ length: last }, (_, centre) => squareTo(centres, centre, triple(centres, last))),
  );
  const index = new PointIndex(points);
  const kept = new Set<number>();
  for (let share = (SURPLUS * count) / size; kept.size < count; share *= 2) {
    for (let centre = 0; centre < last; centre++) {
      const members: number[] = [];
      index.within(triple(centres, centre), PATCH_OVERLAP * Math.sqrt(cover), (point) => members.push(point));
      const pivots =
        share >= 1
          ? members.keys()
          : byQr(chooser, pickTriples(points, members), Math.ceil(share * members.length));
      for (const pivot of pivots) kept.add(members[pivot]);
    }
  }
  return Int32Array.from(kept).sort();
}
