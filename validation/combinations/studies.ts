// One row for each study, on a model whose answer is known.
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { reportsOf, solve } from "../../test/support/solve.js";
import { flat, LINE, POINT, SPHERE, SQUARE } from "./columns.js";
import { expectConvergence, fitted } from "./exact.js";

const SERIES = fileURLToPath(new URL("growth.csv", import.meta.url));
const STEPS = { end: 0.25, step: 0.125, integrator: "implicit-euler" };

const placeOf = (home) => (home === SQUARE ? LINE : home);
const flowOn = (place) => place !== POINT && { velocity: place.flow };

/** u = 2 + (½ + k t)·wave solves it when k = 1. */
function movingWave(place) {
  const U = `2 + (0.5 + t)*${place.wave}`;
  return { U, u: fitted(place, U, { diffusion: 0.2, reaction: "-u^2/4", ...flowOn(place) }) };
}

function converging(name, describe) {
  return {
    name,
    check({ slot, home }) {
      const place = placeOf(home);
      return expectConvergence(slot, (level) => ({ domain: place.domain(level), ...describe(place, level) }));
    },
  };
}

function restingWave(place) {
  const U = `2 + ${place.wave}`;
  const u = { ...fitted(place, U, { diffusion: 0.2, reaction: "-u^2", ...flowOn(place) }), initial: 2 };
  return { species: { u }, time: undefined, report: { error: `norm(u - (${U}))` } };
}

const simulate = converging("`simulate`, with the default steps", (place, level) => {
  const { U, u } = movingWave(place);
  const time = { end: place === SPHERE ? 0.005 : 0.25, tolerance: 1e-3 / 4 ** level };
  return { species: { u }, time, report: { error: `norm(u - (${U}))` } };
});

// The matrix of the kinetics is [[1, −2], [2, −3]], and the first mode has k²·D = 0.2 and 9.
const stability = converging("`stability`", (place) => {
  const square = place === LINE ? Math.PI ** 2 : 2;
  const [a, d] = [1 - 0.2, -3 - 9];
  const rate = (k) => {
    const [p, q] = [1 - 0.2 * k, -3 - 9 * k];
    return (p + q) / 2 + Math.sqrt(((p - q) / 2) ** 2 - 4);
  };
  const anyWave = Math.max(...Array.from({ length: 2000 }, (_, step) => rate(0.5 + step / 1000)));
  return {
    species: {
      u: { diffusion: (1 - a) / square, reaction: "u - 2*v + 1", initial: 1 },
      v: { diffusion: (-3 - d) / square, reaction: "2*u - 3*v + 1", initial: 1 },
    },
    time: undefined,
    study: "stability",
    report: { error: `abs(growth - ${place === POINT ? anyWave : rate(1)})` },
  };
});

const converge = {
  name: "`converge`",
  async check({ slot, home }) {
    const place = placeOf(home);
    const { order } = await reportsOf({
      domain: place.domain(0),
      discretisation: slot,
      species: { u: { diffusion: 0.001, reaction: "-u^2", initial: 1 } },
      time: { end: 0.2, step: 0.1, integrator: "imex-euler" },
      study: { type: "converge", in: "time", levels: 2, exact: { u: "1/(1 + t)" } },
      report: { order: "order" },
    });
    expect(order, `order ${order}, expected 1`).toBeCloseTo(1, 0);
  },
};

const sweep = {
  name: "`sweep`",
  async check({ slot, home }) {
    const place = placeOf(home);
    const model = (k) => ({
      parameters: { k },
      domain: place.domain(0),
      discretisation: slot,
      species: {
        u: { diffusion: "k/1000", reaction: "-k*u^2", initial: `1 + ${place.wave}/4`, ...flowOn(place) },
      },
      time: { ...STEPS, integrator: "imex-euler" },
      report: { level: "mean(u^2)" },
    });
    const { tables } = await solve({ ...model(1), study: { type: "sweep", over: { k: [1, 2] } } });
    const { columns, rows } = tables.find(({ name }) => name === "sweep");
    expect(rows[1][columns.indexOf("level")]).toBeCloseTo((await reportsOf(model(2))).level, 9);
  },
};

const reduce = converging("`reduce`", (place) => ({
  parameters: { k: 1 },
  species: { u: { diffusion: 0.05, reaction: "-k*u^2", initial: `1 + ${place.wave}/4`, ...flowOn(place) } },
  time: { end: 0.25, step: 0.025, integrator: "imex-euler" },
  study: {
    type: "reduce",
    reducer: { type: "pod-deim", rank: place === POINT ? 1 : 6 },
    train: { k: [0.8, 1.2] },
    validate: true,
  },
  report: { error: "error" },
}));

// The total grows at the rate k whatever the transport, and the data have k = 2.
const fit = converging("`fit`", (place) => ({
  parameters: { k: 1 },
  species: {
    u: { diffusion: 0.001, reaction: "k", initial: `1 + ${place.wave} - ${place === POINT ? 0.5 : 0}` },
  },
  time: { ...STEPS, integrator: "imex-euler" },
  study: {
    type: "fit",
    unknowns: { k: { min: 0 } },
    cost: [{ type: "series", data: SERIES, time: "t", observe: { level: "mean(u)" } }],
  },
  report: { error: "abs(k - 2)" },
}));

// With u′ = DΔu + q and the cost ∫q² + ∫(u(T) − 1 − T)², the best control is 1 throughout.
const control = converging("`control`", () => ({
  species: { u: { diffusion: 0.2, reaction: "q" } },
  study: {
    type: "control",
    controls: { q: {} },
    cost: [
      { type: "running", integrand: "q^2" },
      { type: "terminal", integrand: "(u - 1.25)^2" },
    ],
  },
  report: { error: "norm(u - 0.25)" },
}));

function adapting(name, placeFor, more = () => ({})) {
  return {
    name,
    check({ slot, home }) {
      const place = placeFor(home);
      const { U, u } = movingWave(place);
      return expectConvergence(slot, (level) => ({
        domain: place.domain(0),
        species: { u },
        report: { error: `norm(u - (${U}))` },
        adapt: {
          relative: 1e-3,
          marking: "dorfler",
          fraction: 0.95,
          maxTrials: 2 + level,
          ...(!("time" in more(place)) && { times: 2 }),
        },
        ...more(place),
      }));
    },
  };
}

const ROUGH_SPHERE = { ...SPHERE, domain: () => ({ type: "sphere", points: 50 }) };
const coarseHome = (home) => (home === SQUARE ? flat(2, 4) : home);

export const STUDY_TABLE = {
  title: "Studies and adaptivity",
  rows: [
    simulate,
    converging("`steady`", restingWave),
    stability,
    converge,
    sweep,
    reduce,
    fit,
    control,
    adapting("`adapt` in time", coarseHome),
    adapting("`adapt`, steady", coarseHome, restingWave),
    adapting("`adapt` on a sphere", () => ROUGH_SPHERE),
    adapting("`adapt` with `stability`", coarseHome, (place) => ({
      ...restingWave(place),
      study: "stability",
    })),
  ],
};
