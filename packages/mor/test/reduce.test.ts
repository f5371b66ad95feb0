import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve, withContext } from "../../../test/support/solve.js";
import { scratchFolder } from "../../../test/support/tools.js";

/** The parameters stand in the diffusion, the kinetics and a boundary value that moves. */
const model = (more = {}, walls = { value: "1 + k*sin(3*t)/4" }) => ({
  parameters: { D: 0.15, k: 1.5 },
  domain: { type: "box", x: [0, 1], y: [0, 1], cells: 10 },
  species: {
    u: { diffusion: "D", reaction: "k*(u^2*v - u)", initial: "1 + 0.3*sin(3*x + y)", boundary: walls },
    v: { diffusion: "D*(1 + x^2)", reaction: "1 - u^2*v", initial: "1 + x*y" },
  },
  time: { end: 0.5, step: 0.01, integrator: "imex-euler" },
  report: { amount: "integral(u)" },
  ...more,
});
const study = (reducer, more) => ({
  type: "reduce",
  reducer,
  train: { D: [0.1, 0.2], k: [1, 2] },
  validate: true,
  ...more,
});
const disk = { type: "disk", spacing: 0.2 };

async function resultsOf(description, options) {
  const { summary } = await solve(description, options);
  expect(summary.error).toBeUndefined();
  return {
    ...summary.results,
    warnings: summary.warnings,
    error: Math.max(...Object.values(summary.results.errors ?? {})),
  };
}

describe("one reducer serves every scheme", () => {
  it.each([
    ["grid", {}],
    ["fem", { domain: disk }],
    [{ type: "fem", order: 2 }, { domain: { ...disk, spacing: 0.4 } }],
    ["dg", { domain: { ...disk, spacing: 0.4 } }],
    ["fvm", { domain: disk }],
  ])("%j predicts between its training runs", async (discretisation, more) => {
    const { error, estimate, warnings, seconds } = await resultsOf(
      model({ ...more, discretisation, study: study({ type: "pod-deim", rank: 16 }) }),
    );
    expect(error).toBeLessThan(1e-3);
    expect(estimate).toBeGreaterThan(error / 3);
    expect(warnings).toEqual([]);
    expect(Object.keys(seconds)).toEqual(["training", "reference", "projection", "online", "full"]);
  });

  it("rbf-pu predicts on a cloud of points", async () => {
    const domain = { type: "sphere", points: 300 };
    const { error } = await resultsOf(
      model({ domain, discretisation: "rbf-pu", study: study({ type: "pod-deim", rank: 16 }) }, "closed"),
    );
    expect(error).toBeLessThan(1e-3);
  });

  it("with nonlinear diffusion, noise in a term, and the default integrator", async () => {
    const species = {
      u: { diffusion: "D*(1 + u^2)", reaction: "k*(1 + random())*u*(1 - u)", initial: "x^2" },
    };
    const description = model({
      domain: { type: "box", x: [0, 1], cells: 60 },
      species,
      time: { end: 0.5, tolerance: 1e-6 },
      study: study({ type: "pod-deim", tolerance: 1e-6 }),
    });
    expect((await resultsOf(description)).error).toBeLessThan(1e-4);
  });
});

it("a restricted term costs what its rows need, whatever the mesh", async () => {
  const touched = (cells) =>
    withContext(
      model({ domain: { type: "box", x: [0, 1], y: [0, 1], cells }, discretisation: "fem" }),
      async (context) => {
        const { terms, arena } = await context.discretise();
        return terms.find(({ tag }) => tag === "reaction").restrict(Int32Array.of(3 * (cells - 1) + 3), arena)
          .unknowns.length;
      },
    );
  expect([await touched(10), await touched(80)]).toEqual([14, 14]);
});

it("the eigenvectors of the diffusion need no training", async () => {
  const { error, seconds } = await resultsOf(
    model({ study: study({ type: "laplacian", rank: 40 }, { train: {} }) }, "closed"),
  );
  expect(error).toBeLessThan(2e-3);
  expect(seconds.reference).toBe(0);
});

it.each(["pod", "pod-deim", "pod-corrected", "pod-deim-corrected"])(
  "%s can be split in time",
  async (type) => {
    const split = { at: 0.2, early: { rank: 10 } };
    const results = await resultsOf(model({ study: study({ type, rank: 8 }, { train: {}, split }) }));
    expect(results.error).toBeLessThan(1e-4);
    expect(results).toMatchObject({ split: 0.2, kind: type.endsWith("corrected") ? "replay" : "prediction" });
  },
);

describe("honesty", () => {
  it("warns outside the training range, and of a large estimate", async () => {
    const { warnings } = await resultsOf(
      model({ parameters: { D: 0.01, k: 1.5 }, study: study({ type: "pod", rank: 2 }) }),
    );
    expect(warnings).toEqual([
      expect.stringMatching(/D is outside .* from 0.1 to 0.2/),
      expect.stringMatching(/is estimated at/),
    ]);
  });

  it("a replay refuses other parameters", async () => {
    expect(await refusalOf(model({ study: study("pod-corrected") }))).toMatch(/only replays.*"pod-deim"/);
  });

  it("a parameter of the domain cannot be trained over", async () => {
    const domain = { type: "box", x: [0, "k"], y: [0, 1], cells: 4 };
    expect(await refusalOf(model({ domain, study: study("pod") }))).toMatch(/"k" is built into the domain/);
  });

  it("a run that diverges gives no numbers", async () => {
    const species = { u: { diffusion: 1, reaction: "k*u", initial: "1 + x" } };
    const { summary } = await solve(
      model({ parameters: { k: 40 }, species, study: study("pod", { train: { k: [1] }, validate: false }) }),
    );
    expect(summary).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/reduced model diverges/),
    });
    expect(summary.reports).toEqual({});
  });
});

describe("a saved model", () => {
  async function saved() {
    const { files, summary } = await solve(
      model({ study: study({ type: "pod-deim", rank: 16 }, { validate: false }) }),
    );
    const path = join(scratchFolder(), "reduced.bin");
    writeFileSync(path, files["reduced.bin"]);
    return { discretisation: { type: "reduced", path }, amount: summary.reports.amount };
  }

  it("gives the same numbers, and serves other parameters and studies", async () => {
    const { discretisation, amount } = await saved();
    expect((await reportsOf(model({ discretisation }))).amount).toBeCloseTo(amount, 12);
    const other = { parameters: { D: 0.18, k: 1.1 }, time: { end: 0.4 } };
    expect((await reportsOf(model({ ...other, discretisation }))).amount).toBeCloseTo(
      (await reportsOf(model(other))).amount,
      3,
    );
    const orders = {
      study: { type: "converge", in: "time", levels: 3, exact: undefined },
      report: { order: "order" },
    };
    expect((await reportsOf(model({ ...orders, discretisation }))).order).toBeCloseTo(1, 0);
    expect(
      (await solve(model({ parameters: { D: 0.3, k: 1 }, discretisation }))).summary.warnings.join(),
    ).toMatch(/D is outside/);
  });

  it("can be swept and fitted", async () => {
    const { discretisation, amount } = await saved();
    const { tables } = await solve(
      model({ discretisation, study: { type: "sweep", over: { k: [1.2, 1.5] } } }),
    );
    expect(tables[0].rows[1][1]).toBeCloseTo(amount, 12);

    const data = join(scratchFolder({ "data.csv": `t,amount\n0.5,${amount}\n` }), "data.csv");
    const fit = {
      type: "fit",
      unknowns: { k: {} },
      cost: [{ type: "series", data, time: "t", observe: { amount: "integral(u)" } }],
    };
    const { summary } = await solve(model({ parameters: { D: 0.15, k: 1.1 }, discretisation, study: fit }));
    expect(summary.results.parameters.k).toBeCloseTo(1.5, 6);
  });

  it("is refused for another model or mesh, and when damaged", async () => {
    const { discretisation } = await saved();
    const refusal = (set) => refusalOf(model({ discretisation }), { set });
    expect(await refusal({ "species.v.reaction": "2 - u^2*v" })).toMatch(
      /another model or mesh: the reaction of v was/,
    );
    expect(await refusal({ "domain.cells": 11 })).toMatch(/unknowns was 100 of u, 100 of v and is now 121/);
    expect(await refusal({ "domain.x": [0, 2] })).toMatch(/the mesh was/);
    writeFileSync(discretisation.path, "morphogen reduced model 1\n{}");
    expect(await refusal({})).toMatch(/damaged/);
  });
});

it.each([[undefined], [["0.3*sin(pi*x)"]]])(
  "reduces the mixed method behind closed walls, with the flow %j",
  async (velocity) => {
    const { error } = await reportsOf({
      parameters: { k: 1 },
      domain: { type: "box", x: [0, 1], cells: 12 },
      discretisation: "mixed",
      species: { u: { diffusion: 0.05, velocity, reaction: "-k*u^2", initial: "1 + cos(pi*x)/4" } },
      time: { end: 0.25, step: 0.025, integrator: "imex-euler" },
      study: { type: "reduce", reducer: { type: "pod", rank: 3 }, train: { k: [0.8, 1.2] }, validate: true },
      report: { error: "error" },
    });
    expect(error).toBeLessThan(1e-3);
  },
);

it("projects a nonlinear constraint in full, since DEIM cannot fit it", async () => {
  const { error, warnings } = await resultsOf({
    parameters: { k: 1 },
    domain: { type: "box", x: [0, 1], cells: 12 },
    discretisation: "mixed",
    species: { u: { diffusion: "0.05*u", reaction: "-k*u^2", initial: "1 + cos(pi*x)/4" } },
    time: { end: 0.25, step: 0.025, integrator: "imex-euler" },
    study: study({ type: "pod-deim", rank: 4 }, { train: { k: [0.8, 1.2] } }),
  });
  expect(error).toBeLessThan(1e-3);
  expect(warnings).toEqual([expect.stringMatching(/diffusion is nonlinear and enters the constraints/)]);
});

it.each([
  [
    "efflux of u",
    { tissue: { cells: [2] }, species: { u: { diffusion: 1, permeability: "p", initial: "x" } } },
  ],
  [
    "transport",
    { transport: { type: "cross-diffusion", matrix: [["p"]] }, species: { u: { initial: "x" } } },
  ],
])("a saved model is refused when the %s has changed", async (what, keys) => {
  const folder = scratchFolder();
  const file = (p) => ({
    parameters: { k: 1 },
    define: { p },
    domain: { type: "box", x: [0, 1], cells: 8 },
    time: { end: 0.1, step: 0.01, integrator: "imex-euler" },
    ...keys,
  });
  const { files } = await solve({ ...file("k"), study: study("pod", { train: { k: [1, 2] } }) });
  writeFileSync(join(folder, "reduced.bin"), files["reduced.bin"]);
  const discretisation = { type: "reduced", path: join(folder, "reduced.bin") };
  await reportsOf({ ...file("k"), discretisation });
  expect(await refusalOf({ ...file("2*k"), discretisation })).toContain(`the ${what} was`);
});
