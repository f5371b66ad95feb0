import { assertProjectionIsOptimal, checkReducer } from "@morphogen/testkit";
import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { StreamingSvd } from "../src/dense/streaming-svd.js";
import { morPlugin } from "../src/index.js";

it.each(morPlugin.reducers.map((reducer) => [reducer.name, reducer]))(
  "%s meets the kit's laws",
  async (_, reducer) => {
    expect(
      await checkReducer(reducer, { runs: 4, options: reducer.untrained ? { rank: 200 } : {} }),
    ).toContain("full-rank");
  },
);

it("the laws find a reducer that skips a snapshot", async () => {
  const [pod] = morPlugin.reducers;
  const train = async (context, options) => {
    const training = await pod.train(context, options);
    return { snapshot: (t, u) => t === 0 || training.snapshot(t, u), finish: () => training.finish() };
  };
  await expect(assertProjectionIsOptimal({ ...pod, train }, { runs: 1 })).rejects.toThrow(/breaks the law/);
});

it("streaming finds singular values over twelve orders, through compressions, in bounded memory", () => {
  fc.assert(
    fc.property(fc.integer({ min: 150, max: 201 }), fc.integer({ min: 150, max: 400 }), (rows, count) => {
      // Cosines are orthogonal on both sides, so the singular values are the weights.
      const weights = Array.from({ length: 140 }, (_, k) => 10 ** (-k / 8));
      const wave = (k, index, length) =>
        Math.sqrt(2 / length) * Math.cos((Math.PI * (k + 1) * (index + 0.5)) / length);
      const arena = Arena.create();
      const svd = new StreamingSvd(arena, rows, 30);
      const snapshot = arena.vector(rows);
      for (let j = 0; j < count; j++) {
        snapshot.values.set(
          snapshot.values.map((_, i) =>
            weights.reduce((sum, weight, k) => sum + weight * wave(k, i, rows) * wave(k, j, count), 0),
          ),
        );
        svd.add(snapshot);
      }
      const { singularValues, basis } = svd.finish();
      expect(basis.columns).toBeLessThanOrEqual(94);
      singularValues.slice(0, 15).forEach((value, k) => expect(value / weights[k]).toBeCloseTo(1, 3));

      const whole = new StreamingSvd(arena, rows, 140);
      for (let k = 0; k < 97; k++)
        whole.add(arena.vectorOf(Array.from({ length: rows }, (_, i) => weights[k] * wave(k, i, rows))));
      expect(whole.finish().singularValues[96] / 1e-12).toBeCloseTo(1, 3);
    }),
    { numRuns: 2 },
  );
});
