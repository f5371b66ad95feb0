import { gridPlugin } from "@morphogen/grid";
import { expect, it } from "vitest";
import { solve } from "../../../test/support/solve.js";

const wellMixed = gridPlugin.discretisations.find(({ name }) => name === "well-mixed");

/** u′ = 1 from 0, with hooks. */
function run(stepHooks, time) {
  const discretise = async (context, options) => ({
    ...(await wellMixed.discretise(context, options)),
    capabilities: { stepHooks },
  });
  const plugins = [{ name: "test", discretisations: [{ ...wellMixed, name: "hooked", discretise }] }];
  const model = {
    species: { u: { reaction: 1 } },
    discretisation: "hooked",
    time: { end: 1, ...time },
    output: { every: 1 },
    report: { end: "u" },
  };
  return solve(model, { plugins }).then(({ summary }) => summary);
}

it.each([[{ step: 1 }], [{ tolerance: 0.1 }]])(
  "keeps every step within the bound, with %j",
  async (steps) => {
    const times = [0];
    const { reports } = await run({ bound: () => 0.3, settle: (t) => void times.push(t) }, steps);
    expect(Math.max(...times.slice(1).map((t, step) => t - times[step]))).toBeLessThanOrEqual(0.3);
    expect(reports.end).toBeCloseTo(1, 13);
  },
);

it("halves a fixed step that is rejected, and says why if that does not help", async () => {
  let start = 0;
  const { reports, stats } = await run(
    { begin: (t) => (start = t), reject: (t) => (t - start > 0.3 ? "too far" : undefined) },
    { step: 1 },
  );
  expect([reports.end, stats.steps]).toEqual([expect.closeTo(1, 13), 1]);
  expect(stats.rejectedSteps).toBeGreaterThanOrEqual(2);
  expect((await run({ reject: () => "never right" }, { step: 1 })).error).toMatch(
    /even when halved.*never right/,
  );
});

it("drops the history when a hook changes the state, and tells of the event", async () => {
  const settle = (t, u) => {
    if (t !== 0.5) return undefined;
    u.values[0] = 0;
    return { event: "Emptied." };
  };
  const { reports, warnings } = await run({ settle }, { step: 0.125, integrator: "bdf2" });
  expect([reports.end, warnings]).toEqual([expect.closeTo(0.5, 13), ["Emptied."]]);
});
