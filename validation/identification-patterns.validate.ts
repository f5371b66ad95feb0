// Parameters from pictures: the image fit of D'Autilia (2019), and MDOCA of Garvie, Maini and Trenchea (2010).
import { beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_SERVICES } from "../packages/core/src/container/default-services.js";
import { fieldOf, matrixOf } from "../test/support/data-files.js";
import { solve } from "../test/support/solve.js";
import { expectNear } from "./support.js";

const quietly = (model) => solve({ ...model, output: { every: model.time.end, formats: [] } });

async function fitted(model) {
  const { summary } = await quietly(model);
  expect(summary.error).toBeUndefined();
  console.log(`${summary.results.iterations} iterations, ${summary.results.runs} runs`, ...summary.warnings);
  return summary.results;
}

function gaussianNoise(seed) {
  const draw = DEFAULT_SERVICES.random.stream(seed, 0);
  return () => Math.sqrt(-2 * Math.log(1 - draw())) * Math.cos(2 * Math.PI * draw());
}

const spanOf = (values) => Math.max(...values) - Math.min(...values);

describe("a synthetic labyrinth", () => {
  const model = (C, B) => ({
    domain: { type: "box", x: [0, 50], y: [0, 36], cells: [70, 50] },
    kinetics: { type: "dib", A2: 1, B, C },
    species: {
      u: { diffusion: 1, initial: "0.01*random()" },
      v: { diffusion: 20, initial: "alpha + 0.01*random()" },
    },
    time: { end: 20, step: 0.01, integrator: "sbdf2" },
  });
  const unknowns = { C: { min: 2.85, max: 4 }, B: { min: 50, max: 90 } };
  let picture;
  beforeAll(async () => {
    const values = fieldOf(await quietly(model(3, 66)), "v");
    const [low, span] = [Math.min(...values), spanOf(values)];
    picture = values.map((value) => (value - low) / span);
  });
  const noisy = (noise = gaussianNoise(1)) => ({
    type: "image",
    data: matrixOf(
      picture.map((value) => value + 0.1 * noise()),
      70,
    ),
    observe: "v",
    normalise: "model",
  });
  function expectTruth({ parameters }) {
    expectNear("C", parameters.C, 3, 0.03 * 3);
    expectNear("B", parameters.B, 66, 0.03 * 66);
  }

  it("is fitted by least squares from (2.9, 80)", async () => {
    expectTruth(await fitted({ ...model(2.9, 80), study: { type: "fit", unknowns, cost: [noisy()] } }));
  });

  it("is fitted in two stages: a scan, then Polak–Ribière with a penalty", async () => {
    const cost = [noisy(), { type: "tikhonov", weight: { C: 1, B: 1e-3 }, towards: "start" }];
    const study = {
      type: "fit",
      unknowns,
      cost,
      scan: 5,
      optimiser: "polak-ribiere",
      stop: { change: 1e-6 },
    };
    expectTruth(await fitted({ ...model(2.9, 80), study }));
  });

  it("has the amplitudes of its reverse", async () => {
    const cost = [
      {
        type: "spectrum",
        data: matrixOf(
          picture.map((value) => 1 - value),
          70,
        ),
        observe: "v",
      },
    ];
    const results = await fitted({
      ...model(3, 66),
      study: { type: "fit", unknowns, cost, optimiser: "none" },
    });
    expectNear("J_P(M, 1 − M)", Math.sqrt(results.cost), 0, 1e-9);
  });
});

/** Linear elements on 4225 nodes, from the paper's initial data. */
function turing(wave, kinetics, diffusivities, time) {
  const waves = Array.from({ length: 8 }, (_, j) => `${wave}(${2 * (j + 1)}*pi*x)`).join(" + ");
  return {
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [64, 64] },
    discretisation: { type: "fem", mass: "lumped" },
    define: { w: `0.0016*${wave}(2*pi*(x + y)) + 0.01*(${waves})` },
    kinetics,
    species: {
      u: { diffusion: diffusivities[0], initial: "0.919145 + w" },
      v: { diffusion: diffusivities[1], initial: "0.937903 + w" },
    },
    time,
  };
}

/** The paper's cost has a factor ½ on each weight. Noise is a share of each field's range, and is cut off at 0. */
function targetTerms(target, weights, share = 0, noise = gaussianNoise(0)) {
  return ["u", "v"].map((observe, index) => {
    const values = fieldOf(target, observe);
    const deviation = share * spanOf(values);
    const data = matrixOf(
      values.map((value) => Math.max(Number.EPSILON, value + deviation * noise())),
      65,
    );
    return { type: "image", data, observe, normalise: "none", integral: true, weight: weights[index] / 2 };
  });
}

const percent = (value, share) => [value, (value * share) / 100];

describe("MDOCA on Schnakenberg's spots", () => {
  const model = (a, b, time) =>
    turing("cos", { type: "schnakenberg", gamma: 1000, a, b }, [1, 10], { step: 1e-4, ...time });
  let target;
  // A stationary state does not depend on the integrator, and this one factorises only once.
  beforeAll(
    async () => void (target = await quietly(model(0.126779, 0.792366, { end: 5, integrator: "sbdf2" }))),
  );
  async function fit(...noise) {
    const cost = [...targetTerms(target, [1e10, 1e10], ...noise), { type: "tikhonov", weight: 0.5 }];
    const unknowns = { a: { min: 0, max: 10 }, b: { min: 0, max: 10 } };
    const study = { type: "fit", method: "mdoca", unknowns, cost, stop: { change: 1e-8 } };
    return (await fitted({ ...model(5, 0.3, { end: 2e-4, integrator: "linearly-implicit" }), study }))
      .parameters;
  }

  it("is within the published errors on clean data", async () => {
    const { a, b } = await fit();
    expectNear("a", a, ...percent(0.126779, 2.4e-3));
    expectNear("b", b, ...percent(0.792366, 1.3e-4));
  });

  it("lowers a and raises b as the noise grows", async () => {
    let before = { a: Infinity, b: 0 };
    for (const [share, a, b] of [
      [0.1, 0.126, 0.796],
      [0.3, 0.105, 0.863],
      [0.5, 0.071, 0.969],
    ]) {
      const mean = { a: 0, b: 0 };
      for (const seed of [1, 2, 3, 4, 5]) {
        const found = await fit(share, gaussianNoise(seed));
        for (const name of ["a", "b"]) mean[name] += found[name] / 5;
      }
      expectNear(`a with ${100 * share}% noise`, mean.a, a, 0.025);
      expectNear(`b with ${100 * share}% noise`, mean.b, b, 0.03);
      expect(mean.a).toBeLessThan(before.a);
      expect(mean.b).toBeGreaterThan(before.b);
      before = mean;
    }
  });
});

describe("MDOCA on Gierer and Meinhardt's pattern", () => {
  const model = (mu, alpha, end) =>
    turing("sin", { type: "gierer-meinhardt", r: 0.001, mu, alpha }, [9.45e-4, 0.27], {
      end,
      step: 1e-3,
      integrator: "sbdf2",
    });
  let target;
  beforeAll(async () => void (target = await quietly(model(2.5, 100, 238.853))));
  async function fit(...noise) {
    const cost = targetTerms(target, [5.5e9, 1e15], ...noise);
    const unknowns = { mu: { min: 0, max: 200 }, alpha: { min: 0, max: 200 } };
    const study = { type: "fit", method: "mdoca", unknowns, cost, stop: { change: 1e-8 } };
    return (await fitted({ ...model(50, 30, 2e-3), study })).parameters;
  }

  it("is within the published errors on clean data", async () => {
    const { mu, alpha } = await fit();
    expectNear("μ", mu, ...percent(2.5, 0.025));
    expectNear("α", alpha, ...percent(100, 0.046));
  });

  it("is within 15% with 10% noise", async () => {
    const { mu, alpha } = await fit(0.1, gaussianNoise(1));
    expectNear("μ", mu, ...percent(2.5, 15));
    expectNear("α", alpha, ...percent(100, 15));
  });
});
