// One model, stated in very different units of length, time and each species, gives one answer under every study.
import { describe, expect, it } from "vitest";
import { solve } from "./support/solve.js";

const modelIn = ([L, T, a, b]) => ({
  define: { X: `x/${L}`, U: `u/${a}`, W: `w/${b}` },
  domain: { type: "box", x: [0, L], cells: 24 },
  species: {
    u: {
      diffusion: (0.1 * L * L) / T,
      velocity: [(0.3 * L) / T],
      initial: `${a}*(1 + X)`,
      reaction: `${a / T}*(1 - k*U*W)`,
      boundary: { left: { value: a }, right: "outflow" },
    },
    w: { diffusion: (0.05 * L * L) / T, initial: b, reaction: `${b / T}*(U - W^2 + X)` },
  },
});

const STUDIES = {
  stability: (_, T) => ({ parameters: { k: 1 }, study: "stability", report: { value: `growth*${T}` } }),
  "exponential steps": (_, T) => ({
    parameters: { k: 1 },
    time: { end: T, step: T / 10, integrator: "exponential-euler" },
    report: { value: "mean(W)" },
  }),
  "steady control": (L) => ({
    study: {
      type: "control",
      controls: { k: { min: 0 } },
      cost: [{ type: "running", integrand: "(W - 1.5)^2 + 0.1*(k - 1)^2" }],
    },
    report: { value: `cost/${L}` },
  }),
};

describe.each(["grid", "fem"])("%s", (discretisation) => {
  it.each(Object.keys(STUDIES))("%s", async (name) => {
    const summaryIn = async (units) =>
      (await solve({ ...modelIn(units), ...STUDIES[name](...units), discretisation })).summary;
    const { reports, warnings } = await summaryIn([1, 1, 1, 1]);
    for (const units of [
      [1e-5, 1e-3, 1e-9, 1e6],
      [1e4, 3e7, 1e12, 1e-3],
    ])
      expect(await summaryIn(units)).toMatchObject({
        reports: { value: expect.closeTo(reports.value, 6) },
        warnings,
      });
  });
});

it.each([undefined, { type: "box", x: [0, 1], cells: 40 }])(
  "molecules turn into moles, though their coupling is below rounding, on %j",
  async (domain) => {
    const { summary } = await solve({
      domain,
      parameters: { N: 6e23 },
      species: { count: { diffusion: 1, initial: "N", reaction: "-count" }, moles: { reaction: "count/N" } },
      time: { end: 1, step: 0.125, integrator: "implicit-euler" },
      report: { amount: "mean(moles)" },
    });
    expect(summary.reports.amount).toBeCloseTo(1 - 1.125 ** -8, 12);
  },
);
