// What holds for optimal control in general. The papers' examples are in the files beside this one.
import { describe, expect, it } from "vitest";
import { assertExactGradients, PAIRINGS } from "../packages/control/test/gradient-law.js";
import { solve } from "../test/support/solve.js";
import { normInTime, run } from "./control/support.js";
import { columnOf, expectAtLeast, expectAtMost } from "./support.js";

describe("the gradient is that of the discrete cost", () => {
  it.each(PAIRINGS)("$name with $integrator", assertExactGradients);
});

it.each([
  { "study.gradient": "discrete" },
  { "study.gradient": "continuous" },
  { "study.method": "all-at-once" },
  { "study.method": "one-shot" },
])(
  "boundary and distributed control converge to a manufactured optimum in two dimensions: %j",
  async (method) => {
    const [coarse, fine] = [
      await run("heated-plate", method),
      await run("heated-plate", { ...method, n: 16 }),
    ];
    for (const name of Object.keys(fine.reports)) {
      const [before, after] = [coarse, fine].map(({ series }) => normInTime(columnOf(series, name)));
      expectAtLeast(`order of ${name}, down to ${after.toExponential(1)}`, Math.log2(before / after), 1.7);
    }
  },
);

describe.each(["auto", "semismooth-newton"])("%s", (optimiser) => {
  it.each([1e-2, 1e-4, 1e-6, 1e-8])(
    "keeps its iterations level over three refinements, with a weight of %s",
    async (weight) => {
      const counts = [];
      for (const cells of [16, 32, 64, 128]) {
        const { summary } = await solve({
          domain: { type: "box", x: [0, 1], y: [0, 1], cells: [cells, cells] },
          species: { w: { diffusion: 1, reaction: "q", boundary: { value: 0 } } },
          discretisation: "fem",
          study: {
            type: "control",
            optimiser,
            controls: { q: { min: -30, max: 30 } },
            cost: [{ type: "running", integrand: `(w - x*sin(2*pi*x)*sin(pi*y))^2 + ${weight}*q^2` }],
          },
          output: { formats: [] },
        });
        expect.soft(summary.error).toBeUndefined();
        counts.push(summary.results);
      }
      const listed = counts.map(({ iterations, evaluations }) => `${iterations} (${evaluations})`).join(", ");
      expectAtMost(
        `weight ${weight}, iterations (evaluations) ${listed}`,
        counts[3].iterations,
        1.25 * counts[0].iterations + 2,
      );
    },
  );
});
