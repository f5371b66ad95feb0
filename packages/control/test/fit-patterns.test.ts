import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { fieldOf, matrixOf } from "../../../test/support/data-files.js";
import { refusalOf, solve } from "../../../test/support/solve.js";
import { fourierTransform } from "../src/costs/fourier.js";

const sampled = (shape, width, height) =>
  matrixOf(
    Array.from({ length: width * height }, (_, i) =>
      shape(((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height),
    ),
    width,
  );

/** Two modes, of which the finer decays faster, so their ratio gives D whatever the scale. */
const modes = (x, y) => Math.exp(-0.5) * Math.cos(Math.PI * x) + Math.exp(-2) * Math.cos(2 * Math.PI * y);

function heat(term, { study, ...more } = {}) {
  return {
    parameters: { D: 0.3 },
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [12, 10] },
    species: { u: { diffusion: "D/pi^2", initial: "cos(pi*x) + cos(2*pi*y)" } },
    time: { end: 1, step: 0.1, integrator: "crank-nicolson" },
    output: { every: 1 },
    study: {
      type: "fit",
      unknowns: { D: { min: 0.1, max: 1 } },
      cost: [{ observe: "u", ...term }],
      ...study,
    },
    ...more,
  };
}
const resultsOf = async (model) => (await solve(model)).summary.results;
const costOf = async (term, more) =>
  (await resultsOf(heat(term, { study: { optimiser: "none" }, ...more }))).cost;

it("the transform is the textbook's, scaled to keep the sum of squares", () => {
  const values = Array.from({ length: 20 }, (_, i) => Math.sin(i * i));
  const { real, imaginary } = fourierTransform(Arena.create(), [5, 4])(values);
  values.forEach((_, k) => {
    const angle = (j) =>
      -2 * Math.PI * (((j % 5) * (k % 5)) / 5 + (Math.floor(j / 5) * Math.floor(k / 5)) / 4);
    const sum = (part) =>
      values.reduce((total, value, j) => total + value * part(angle(j)), 0) / Math.sqrt(20);
    expect([real[k], imaginary[k]]).toEqual([
      expect.closeTo(sum(Math.cos), 12),
      expect.closeTo(sum(Math.sin), 12),
    ]);
  });
});

describe.each(["grid", "fem", "dg"])("on %s", (discretisation) => {
  it.each([
    ["image", {}, 40],
    ["spectrum", {}, -40],
  ])("%s recovers a diffusivity from a finer picture of unknown scale", async (type, keys, gain) => {
    const data = sampled((x, y) => 100 + gain * modes(x, y), 61, 47);
    const { summary, tilings } = await solve(
      heat({ type, data, normalise: "variance", ...keys }, { discretisation }),
    );
    expect(Math.abs(summary.results.parameters.D - 0.5)).toBeLessThan(0.03);
    expect(tilings.map(({ name }) => name)).toEqual(["fit-u-model", "fit-u-data"]);
  });
});

it("every spectral cost matches the reversed pattern, which an image does not", async () => {
  const own = fieldOf(await solve({ ...heat(), study: undefined }), "u");
  const [reversed, other] = [
    matrixOf(
      own.map((value) => 1 - value),
      12,
    ),
    sampled((x, y) => Math.sin(19 * x * y + 13 * x), 12, 10),
  ];
  for (const compare of ["amplitude", "radial", "phase", "dominant"]) {
    expect(await costOf({ type: "spectrum", data: reversed, compare }), compare).toBeLessThan(1e-18);
    expect(await costOf({ type: "spectrum", data: other, compare }), compare).toBeGreaterThan(0.1);
  }
  expect(await costOf({ type: "image", data: reversed })).toBeGreaterThan(10);
  expect(await costOf({ type: "image", data: reversed, observe: "-D*u" })).toBeLessThan(1e-18);
});

it.each(["grid", "fem"])("weights and the integral enter as stated on %s", async (discretisation) => {
  const term = {
    type: "image",
    data: matrixOf([3, 3, 3, 3], 2),
    normalise: "none",
    integral: true,
    weight: "data*x",
  };
  const species = { u: { diffusion: "D", initial: 1 } };
  expect(await costOf(term, { species, discretisation })).toBeCloseTo(4 * 3 * 0.5, 9);
});

it("a picture covers the bounding box of a disk", async () => {
  const domain = { type: "disk", radius: 1, spacing: 0.25 };
  const species = { u: { initial: "x + D*y^2" } };
  const data = sampled((x, y) => 2 * x - 1 + 0.5 * (2 * y - 1) ** 2, 90, 90);
  for (const type of ["image", "spectrum"])
    expect((await resultsOf(heat({ type, data }, { domain, species }))).parameters.D).toBeCloseTo(0.5, 1);
});

it("a run that is flat or still moving is rejected", async () => {
  const term = { type: "image", data: sampled(modes, 12, 10) };
  const errorOf = async (model) => (await solve(model)).summary.error;
  expect(await errorOf(heat({ ...term, stationary: 1e-3 }))).toMatch(/not stationary/);
  expect(await errorOf(heat({ ...term, stationary: 0.5 }))).toBeUndefined();
  expect(await errorOf(heat(term, { species: { u: { diffusion: "D", initial: 1 } } }))).toMatch(
    /same everywhere/,
  );
});

it.each([
  [{ observe: "w" }, /study.cost.0.observe: Unknown name "w"/],
  [{ observe: "D" }, /species that vary in space/],
  [{ at: 2 }, /study.cost.0.at: The time 2 lies outside/],
  [{ weight: "x - 0.5" }, /study.cost.0.weight: .*not negative/],
  [{ data: "picture.tiff" }, /study.cost.0: Cannot read a field .*\.jpg/],
])("refuses %j", async (keys, message) =>
  expect(await refusalOf(heat({ type: "image", data: sampled(modes, 3, 3), ...keys }))).toMatch(message),
);

describe("a stationary pattern", () => {
  const model = (parameters, more) => ({
    parameters,
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [16, 4] },
    species: {
      u: { diffusion: 0.1, reaction: "a*(1 + cos(pi*x)) - u*v", initial: 1 },
      v: { diffusion: 1, reaction: "u - b*v", initial: 1 },
    },
    time: { end: 30, step: 0.25, integrator: "imex-euler" },
    output: { every: 30 },
    ...more,
  });
  async function fit(method, spoil = (values) => values, names = ["u", "v"]) {
    const truth = await solve(model({ a: 1, b: 2 }));
    const cost = names.map((observe) => ({
      type: "image",
      data: matrixOf(spoil(fieldOf(truth, observe)), 16),
      observe,
      normalise: "none",
    }));
    const unknowns = { a: { min: 0.5, max: 2 }, b: { min: 1, max: 3 } };
    return model(
      { a: 1.3, b: 1.5 },
      { study: { type: "fit", method, unknowns, cost, stop: { step: 1e-7 } } },
    );
  }

  it.each(["mdoca", "standard"])("gives its parameters by the method %s", async (method) => {
    const { results, stats } = (await solve(await fit(method))).summary;
    expect(results.parameters).toEqual({ a: expect.closeTo(1, 4), b: expect.closeTo(2, 4) });
    expect(stats.steps).toBe(120 + results.runs * (method === "mdoca" ? 2 : 120));
  });

  it("is said to be spoilt by one bad value", async () => {
    const { summary } = await solve(await fit("mdoca", (values) => values.with(20, 9)));
    expect(summary.warnings.join()).toMatch(/Just 1 of the 128 measurements/);
  });

  it("needs every species under mdoca", async () => {
    expect(await refusalOf(await fit("mdoca", undefined, ["u"]))).toMatch(/study.method: .*"observe: v"/);
  });
});
