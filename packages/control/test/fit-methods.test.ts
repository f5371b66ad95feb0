import { check } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { describe, expect, it } from "vitest";
import { nodeFiles } from "../../cli/src/services/files.js";
import { tableOf } from "../../../test/support/data-files.js";
import { refusalOf, solve } from "../../../test/support/solve.js";

const resultsOf = async (model) => {
  const { summary } = await solve(model);
  expect(summary.error).toBeUndefined();
  return summary.results;
};

/** The data are 2·exp(−1.5 t). */
function decay(study, time) {
  const data = tableOf(
    ["t", "u"],
    [0.25, 0.5, 1].map((t) => [t, 2 * Math.exp(-1.5 * t)]),
  );
  return {
    parameters: { k: 1, A: 1 },
    species: { u: { reaction: "-k*u", initial: "A" } },
    time: { end: 1, step: 0.05, integrator: "rk4", ...time },
    output: { every: 1 },
    study: {
      type: "fit",
      unknowns: { k: { min: 0, max: 4 }, A: { min: 0.1, max: 10, scale: "log" } },
      cost: [{ type: "series", data, time: "t", observe: { u: "u" } }],
      ...study,
    },
  };
}

describe.each(["steepest-descent", "bfgs", "lbfgs", "newton", "polak-ribiere", "variable-step"])(
  "%s",
  (optimiser) => {
    it("finds the minimum", async () => {
      const { parameters, standardErrors } = await resultsOf(decay({ optimiser, stop: { cost: 1e-10 } }));
      expect(parameters).toEqual({ k: expect.closeTo(1.5, 3), A: expect.closeTo(2, 3) });
      expect(standardErrors.k).toBeLessThan(1e-3);
    });

    it("stops on a bound where least squares does", async () => {
      const unknowns = { k: { max: 1.2 }, A: {} };
      const { parameters } = await resultsOf(decay({ unknowns }));
      expect((await resultsOf(decay({ unknowns, optimiser }))).parameters).toEqual({
        k: 1.2,
        A: expect.closeTo(parameters.A, 5),
      });
    });
  },
);

it.each(["cost", "change", "gradient", "step"])("a loose stop.%s is named, with a warning", async (rule) => {
  for (const optimiser of ["levenberg-marquardt", "steepest-descent"]) {
    const { summary } = await solve(decay({ optimiser, stop: { [rule]: 1e4 } }));
    expect(summary.results.stop).toBe(rule);
    expect(summary.warnings.join()).toContain("short of a minimum");
  }
});

it("an optimiser that gives up far from the minimum is a failure", async () => {
  const idle = { name: "idle", description: "Gives up", async *descend() {} };
  const { summary } = await solve(decay({ optimiser: "idle" }), {
    plugins: [{ name: "idle", optimisers: [idle] }],
  });
  expect(summary).toMatchObject({ status: "failed", results: { stop: "stalled" } });
});

it("a scan maps the cost, and a penalty can hold the search near its best point", async () => {
  const scan = { k: 5, A: 3 };
  const { summary, tilings, tables } = await solve(decay({ scan, optimiser: "none" }));
  expect(summary.results.parameters).toEqual({ k: 0, A: expect.closeTo(1, 12) });
  expect(tilings[0].values).toEqual(tables[1].rows.map((row) => row[2]));
  expect(Math.min(...tilings[0].values)).toBe(summary.results.cost);

  const model = decay({ scan });
  expect((await resultsOf(model)).parameters.k).toBeCloseTo(1.5, 4);
  model.study.cost.push({ type: "tikhonov", weight: { A: 1e9 }, towards: "start" });
  expect((await resultsOf(model)).parameters.A).toBeCloseTo(1, 6);
});

it("an interruption says where to go on from", async () => {
  const controller = new AbortController();
  const progress = { update: (_, label) => label === "9 runs" && controller.abort(), finish() {} };
  const { summary } = await solve(decay(), { signal: controller.signal, services: { progress } });
  expect(summary.error).toMatch(/Interrupted.*start from \{"k":/);
});

describe("gradients", () => {
  const spatial = (discretisation, integrator, step = 0.1) => ({
    parameters: { D: 0.1, g: 1, A: 0.6, k: 2, gain: 3 },
    domain: { type: "box", x: [0, 1], cells: 4 },
    species: {
      u: {
        diffusion: "D",
        reaction: "-k*u*v",
        initial: "A*cos(x)",
        boundary: { left: { value: "g*(1 + t)" } },
      },
      v: { diffusion: "D/2", reaction: "u - v^2", initial: 1 },
    },
    discretisation,
    time: { end: 0.4, step, integrator },
    output: { every: 1 },
    study: {
      type: "fit",
      optimiser: "none",
      unknowns: { D: { scale: "log" }, g: {}, A: {}, k: {}, gain: {} },
      cost: [
        {
          type: "series",
          data: tableOf(
            ["t", "a", "b"],
            [
              [0, 1, 2],
              [0.2, 0.5, "NA"],
              [0.3, 1, 1],
            ],
          ),
          time: "t",
          observe: { a: "at(u, 0.1)*mean(v)", b: "gain*norm(u)" },
        },
        { type: "running", integrand: "k*(v - x)^2" },
        { type: "terminal", integrand: "u^3" },
        { type: "tikhonov", weight: 0.1 },
      ],
    },
  });
  async function errorOf(gradient, model) {
    const [exact, found] = [
      await resultsOf(model),
      await resultsOf({ ...model, study: { ...model.study, gradient } }),
    ];
    return Math.max(
      ...Object.entries(exact.gradient).map(([name, slope]) => Math.abs(found.gradient[name] / slope - 1)),
    );
  }

  it.each([
    ["grid", "euler"],
    ["grid", "sbdf2"],
    ["fem", "rk4", 0.02],
    ["fem", "crank-nicolson"],
    ["dg", "imex-euler"],
  ])("the discrete adjoint on %s with %s agrees with central differences", async (...choice) => {
    expect(await errorOf("adjoint", spatial(...choice))).toBeLessThan(1e-6);
  });

  it.each([
    ["reflected", "euler", 1],
    ["reflected", "crank-nicolson", 2],
    ["transposed", "euler", 1],
    ["transposed", "rk4", 2],
  ])("the %s gradient with %s converges with order %i", async (gradient, integrator, order) => {
    const [coarse, fine] = [
      await errorOf(gradient, spatial("grid", integrator, 0.02)),
      await errorOf(gradient, spatial("grid", integrator, 0.01)),
    ];
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0);
  });

  it("the adjoint follows a parameter of split kinetics", async () => {
    const model = {
      kinetics: { type: "schnakenberg", gamma: 3 },
      species: { u: { initial: 2 }, v: { initial: 1 } },
      time: { end: 0.2, step: 0.05, integrator: "linearly-implicit" },
      study: {
        type: "fit",
        optimiser: "none",
        unknowns: { gamma: {} },
        cost: [{ type: "terminal", integrand: "u^3" }],
      },
    };
    expect(await errorOf("adjoint", model)).toBeLessThan(1e-6);
  });

  it("an adjoint that misses a parameter is refused", async () => {
    const rk4 = defaultPlugins
      .flatMap(({ integrators = [] }) => integrators)
      .find(({ name }) => name === "rk4");
    const create = (...args) => {
      const stepper = rk4.create(...args);
      const exact = stepper.adjoint();
      const retreat = (step, costate, listener) =>
        exact.retreat(step, costate, { ...listener, sensitivity() {} });
      return { ...stepper, adjoint: () => ({ endShare: 0.5, reset() {}, retreat }) };
    };
    const plugins = [{ name: "careless", integrators: [{ ...rk4, name: "careless", create }] }];
    const model = decay({ gradient: "adjoint" }, { integrator: "careless" });
    expect(await refusalOf(model, { plugins })).toMatch(/does not follow k: it gives the slope 0,/);
  });

  it("an adjoint leads to the same fit", async () => {
    expect((await resultsOf(decay({ gradient: "adjoint" }))).parameters.k).toBeCloseTo(1.5, 5);
  });
});

it.each([
  [{ optimiser: "levenberg-marquart" }, {}, /Did you mean "levenberg-marquardt"/],
  [{ optimiser: "levenberg-marquardt", gradient: "adjoint" }, {}, /needs a sum of squares/],
  [{ gradient: "adjoint" }, { step: undefined }, /study.gradient: .*needs time.step/],
  [{ gradient: "adjoint" }, { step: 0.2 }, /none ends at 0.25/],
  [{ gradient: "reflected" }, { integrator: "bdf2" }, /one-step integrator/],
  [{ scan: { kk: 3 } }, {}, /study.scan.kk: .*Did you mean "k"/],
  [{ scan: 5000 }, {}, /over 1000000 points/],
  [{ scan: 5, unknowns: { k: {} } }, {}, /With a scan, k needs both bounds/],
  [{ cost: [{ type: "running", integrand: "u" }] }, { step: undefined }, /study.cost.0: .*fixed steps/],
])("refuses %j with %j", async (study, time, message) =>
  expect(await refusalOf(decay(study, time))).toMatch(message),
);

it("check reads the data, which is also how a queued job learns to carry it", async () => {
  const [description, read] = [decay(), []];
  const files = { ...nodeFiles, read: (path) => (read.push(path), nodeFiles.read(path)) };
  await check({ description }, { plugins: defaultPlugins, services: { files } });
  expect(read).toEqual([description.study.cost[0].data]);
});
