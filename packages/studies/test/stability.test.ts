import { describe, expect, it } from "vitest";
import { refusalOf, solve } from "../../../test/support/solve.js";

async function resultsOf(model) {
  const { summary } = await solve({ study: "stability", ...model });
  expect(summary.error).toBeUndefined();
  return summary.results;
}

describe("the DIB model of D'Autilia (2019)", () => {
  const dib = (options, scan = {}, d = 20, v = 0.5) => ({
    parameters: { d },
    kinetics: { type: "dib", ...options },
    species: { u: { diffusion: 1 }, v: { diffusion: "d", initial: v } },
    study: { type: "stability", scan },
  });
  const threshold = async (kind, ...args) =>
    (await resultsOf(dib(...args))).thresholds.find((found) => found.kind === kind);

  it("has its band, top rate and plot at (C, B) = (3, 66)", async () => {
    const { summary, plots, tables } = await solve(dib({}));
    const { unstableBands, growth, verdict, reactivity } = summary.results;
    expect(unstableBands).toEqual([[expect.closeTo(0.7912, 4), expect.closeTo(3.9415, 4)]]);
    expect(growth).toBeCloseTo(1.1009, 4);
    expect(verdict).toBe("turing");
    expect(reactivity).toBeGreaterThan(0);
    expect(Math.max(...plots[0].curves[0].y)).toBeCloseTo(growth, 3);
    expect(tables[0].name).toBe("dispersion");
  });

  it("has its Hopf, transcritical and Turing thresholds", async () => {
    expect((await threshold("hopf", {}, { C: { from: 1, to: 10 } })).value).toBeCloseTo(2.8061, 4);
    expect((await threshold("uniform", {}, { B: { from: 10, to: 70 } })).value).toBeCloseTo(19.798, 3);
    expect((await threshold("turing", { C: 2.80612245 }, { B: { from: 50, to: 150 } })).value).toBeCloseTo(
      109.136,
      3,
    );
  });

  it("has the critical diffusivity of its squares", async () => {
    const squares = { A1: 54, A2: 50, B: 65, C: 12, k2: 9.42, k3: 1, alpha: 0.2, gamma: 0.2 };
    const { value, k2 } = await threshold("turing", squares, { d: { from: 2, to: 10 } }, 7, 0.2);
    expect(Math.abs(value - 6.9503)).toBeLessThan(1e-4);
    expect(k2).toBeCloseTo(18, 2);
  });
});

describe("on a domain only its own modes count", () => {
  const schnakenberg = (domain) => ({
    domain,
    kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 1000 },
    species: { u: { diffusion: 1, initial: "1.1 + 0.01*random()" }, v: { diffusion: 10, initial: 1 } },
  });

  it("the unit square grows (4, 4) fastest", async () => {
    const { fastestMode, growth, state } = await resultsOf(
      schnakenberg({ type: "box", x: [0, 1], y: [0, 1], cells: 50 }),
    );
    expect(fastestMode.numbers).toEqual([4, 4]);
    expect(growth).toBeCloseTo(57.17, 2);
    expect(state).toEqual({ u: expect.closeTo(1, 10), v: expect.closeTo(0.9, 10) });
  });

  it("a short interval is stable although a band exists", async () => {
    const { verdict, unstableBands } = await resultsOf(schnakenberg({ type: "box", x: [0, 0.1], cells: 50 }));
    expect([verdict, unstableBands.length]).toEqual(["stable", 1]);
  });

  it("a disk has the zeros of Bessel functions' slopes", async () => {
    const { fastestMode } = await resultsOf(schnakenberg({ type: "disk", radius: 0.1, spacing: 0.005 }));
    expect(Math.sqrt(fastestMode.k2)).toBeCloseTo(18.41, 1);
  });
});

it.each(["grid", "fem"])(
  "with fixed walls and a flow, growth is the top eigenvalue under %s",
  async (discretisation) => {
    const species = { u: { diffusion: 1, velocity: [2], reaction: "k*u*(1 - u)", boundary: { value: 0 } } };
    const model = { domain: { type: "box", x: [0, 1], cells: 400 }, species, discretisation };
    for (const k of [5, 5000])
      expect((await resultsOf({ ...model, parameters: { k } })).growth).toBeCloseTo(k - Math.PI ** 2 - 1, 2);
    expect(
      await refusalOf({
        ...model,
        parameters: { k: 1 },
        study: { type: "stability", scan: { k: { from: 0, to: 1 } } },
      }),
    ).toMatch(/needs a uniform state/);
  },
);

describe.each(["grid", "fem"])("beside a species that stays put, %s finds", (discretisation) => {
  const growthOf = async (species) =>
    (await resultsOf({ domain: { type: "box", x: [0, 1], cells: 64 }, species, discretisation })).growth;

  it.each([0, 0.01])("growth beyond its many modes of rate −%d", async (rate) => {
    const c = { diffusion: 1, reaction: "15*c", boundary: { value: 0 } };
    expect(await growthOf({ a: { reaction: `-${rate}*a` }, c })).toBeCloseTo(15 - Math.PI ** 2, 2);
  });

  it("a growing oscillation", async () => {
    const growth = await growthOf({
      a: { reaction: "-0.01*a" },
      u: { diffusion: 0.008, initial: 2, reaction: "2 - 6.45*u + u^2*v", boundary: { value: 2 } },
      v: { diffusion: 0.004, initial: 2.725, reaction: "5.45*u - u^2*v", boundary: { value: 2.725 } },
    });
    expect(growth).toBeCloseTo((0.45 - 0.012 * Math.PI ** 2) / 2, 3);
  });

  it("the neutral modes of a buffer", async () => {
    const growth = await growthOf({
      a: { initial: 1, reaction: "b - a*c" },
      b: { initial: 1, reaction: "a*c - b" },
      c: { diffusion: 1, reaction: "b - a*c", boundary: { value: 1 } },
    });
    expect(growth).toBeCloseTo(0, 9);
  });
});
