import { ioPlugin } from "@morphogen/io";
import { positions } from "../src/geometry.js";
import { memoryFolder } from "../../../test/support/solve.js";

export const lattice = (...axes) => ({
  kind: "lattice",
  edges: axes.map(([length, cells]) =>
    Float64Array.from({ length: cells + 1 }, (_, i) => (length * i) / cells),
  ),
});

const simplices = (dimension, points, cells) => ({
  kind: "simplices",
  dimension,
  spaceDimension: points[0].length,
  points: Float64Array.from(points.flat()),
  cells: Int32Array.from(cells.flat()),
});

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

export const curve = (n, place) =>
  simplices(
    1,
    upTo(n + 1).map((i) => place(i / n)),
    upTo(n).map((i) => [i, i + 1]),
  );

export function sheet(n, place) {
  const points = upTo((n + 1) ** 2).map((i) => place((i % (n + 1)) / n, Math.floor(i / (n + 1)) / n));
  const corners = upTo(n * n).map((i) => i + Math.floor(i / n));
  return simplices(
    2,
    points,
    corners.flatMap((a) => [
      [a, a + 1, a + n + 2],
      [a, a + n + 2, a + n + 1],
    ]),
  );
}

export function cube(n) {
  const strides = [1, n + 1, (n + 1) ** 2];
  const points = upTo((n + 1) ** 3).map((i) =>
    strides.map((stride) => (Math.floor(i / stride) % (n + 1)) / n),
  );
  const paths = [
    [0, 1],
    [0, 2],
    [1, 0],
    [1, 2],
    [2, 0],
    [2, 1],
  ];
  const cells = upTo(points.length)
    .filter((i) => points[i].every((x) => x < 1))
    .flatMap((a) =>
      paths.map(([p, q]) => [
        a,
        a + strides[p],
        a + strides[p] + strides[q],
        a + strides[0] + strides[1] + strides[2],
      ]),
    );
  return simplices(3, points, cells);
}

export const wellMixed = simplices(0, [[]], [[0]]);

export function field(mesh, name, location, formula) {
  const places = positions(mesh, location, 3);
  const values = Float64Array.from(upTo(places.length / 3), (i) =>
    formula(...places.subarray(3 * i, 3 * i + 3)),
  );
  return { name, location, components: 1, values };
}

export const piece = (mesh, name, location, formula, region = "") => ({
  region,
  mesh,
  fields: [field(mesh, name, location, formula)],
});

export function outcomeOf(final, { summary, ...rest } = {}) {
  const stats = { unknowns: 8, steps: 10, rejectedSteps: 0, seconds: 0.25 };
  return {
    summary: { format: 1, status: "ok", reports: {}, warnings: [], choices: {}, stats, ...summary },
    series: { name: "series", title: "Reports", columns: ["t"], rows: [] },
    tables: [],
    plots: [],
    modelText: "",
    final,
    ...rest,
  };
}

export const framesOf = (count, piecesAt) =>
  upTo(count).map((index) => ({ index, t: index / 10, pieces: piecesAt(index / 10) }));

/** Runs one writer over frames. With `finish: false` it stops as a killed run would. */
export async function write(
  name,
  frames,
  { folder = memoryFolder(), earlierTimes = [], finish = true, ...outcome } = {},
) {
  const session = await ioPlugin.writers
    .find((writer) => writer.name === name)
    .open({ folder, earlierTimes });
  for (const frame of frames) await session.frame?.(frame);
  if (finish) await session.finish?.(outcomeOf(frames.at(-1), outcome));
  return folder;
}
