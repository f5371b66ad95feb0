import { axisTransform, denseProduct, phaseStep } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { largestDifference, randomNumbers } from "./support.js";

const arena = Arena.create();

const WAVES = {
  cosine: (step, j) => Math.cos(step * (j + 0.5)),
  sine: (step, j) => Math.sin(step * (j + 0.5)),
  "cosine-sine": (step, j) => Math.cos(step * (j + 0.5)),
  "sine-cosine": (step, j, n) => Math.cos(step * (n - j - 0.5)),
  fourier: (step, j, n, k) => (2 * k <= n ? Math.cos(step * j) : Math.sin(step * j)),
};

function byDefinition(kind, values, shape, axis) {
  const n = shape[axis];
  const stride = shape.slice(0, axis).reduce((a, b) => a * b, 1);
  return values.map((_, at) => {
    const k = Math.floor(at / stride) % n;
    const wave = Array.from({ length: n }, (_, j) => WAVES[kind](phaseStep(kind, n, k), j, n, k));
    return (
      wave.reduce((sum, value, j) => sum + value * values[at + (j - k) * stride], 0) / Math.hypot(...wave)
    );
  });
}

describe.each(Object.keys(WAVES))("the %s transform", (kind) => {
  const lines = [1, 2, 3, 4, 5, 8, 12, 49, 64, 77, 97, 150, 211].map((length) => [[length, 3], 0]);
  it.each([...lines, [[16], 0], [[3, 10, 5], 1], [[5, 2, 9], 2]])(
    "matches its definition on %j along axis %i",
    (shape, axis) => {
      const values = Array.from({ length: shape.reduce((a, b) => a * b) }, randomNumbers(axis));
      const transform = axisTransform(arena, kind, shape, axis);
      const x = arena.vectorOf(values);
      transform.forward(x, x);
      expect(largestDifference(x.values, byDefinition(kind, values, shape, axis))).toBeLessThan(1e-12);
      transform.inverse(x, x);
      expect(largestDifference(x.values, values)).toBeLessThan(1e-14);
    },
  );
});

describe("the dense product", () => {
  const multiply = denseProduct(arena);
  it.each([
    [1, 1, 1, false],
    [7, 5, 3, true],
    [101, 9, 300, false],
    [6, 515, 10, true],
  ])("matches plain loops for %i × %i over %i", (rows, columns, depth, transposed) => {
    const random = randomNumbers(rows);
    const [a, b] = [rows, columns].map((size) => Array.from({ length: size * depth }, random));
    const out = arena.vector(rows * columns);
    const shape = transposed ? { rows: depth, columns: rows } : { rows, columns: depth };
    multiply(
      2,
      { ...shape, transposed, entries: arena.vectorOf(a) },
      { rows: depth, columns, entries: arena.vectorOf(b) },
      out,
    );
    const expected = out.values.map((_, at) => {
      const [i, j] = [at % rows, Math.floor(at / rows)];
      let sum = 0;
      for (let k = 0; k < depth; k++) sum += a[transposed ? i * depth + k : k * rows + i] * b[j * depth + k];
      return 2 * sum;
    });
    expect(largestDifference(out.values, expected)).toBeLessThan(1e-12);
  });
});
