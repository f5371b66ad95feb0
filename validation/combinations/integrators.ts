// One row for each integrator. It must approach, at its order, what another one gives on the same scheme.
import { expect } from "vitest";
import { integratorsPlugin } from "@morphogen/integrators";
import { reportsOf } from "../../test/support/solve.js";
import { flat, SQUARE } from "./columns.js";

const ORDERS = {
  auto: 4,
  euler: 1,
  midpoint: 2,
  rk3: 3,
  rk4: 4,
  dopri5: 5,
  "symplectic-euler": 1,
  "stormer-verlet": 2,
  "implicit-euler": 1,
  "crank-nicolson": 2,
  theta: 2,
  bdf2: 2,
  sdirk4: 4,
  "imex-euler": 1,
  "semi-implicit": 1,
  sbdf2: 2,
  "imex-rk4": 4,
  "linearly-implicit": 1,
  "exponential-euler": 1,
  etdrk4: 4,
  adi: 1,
};

const END = 0.5;
const STEPS = 4;
const ROUNDING = 1e-9;

/** Predators and prey that diffuse slowly enough for explicit steps, with a flow and a changing wall where those can be. */
function modelFor({ slot, home }) {
  const place = home === SQUARE ? flat(2, 4) : home;
  const slow = ["dg", "cubed-sphere"].includes(slot.type) ? 5e-4 : 2e-3;
  const moving = place.axes.length > 0 && { velocity: place.flow.map((speed) => `${speed}/10`) };
  const hasWalls = place.axes.length === 2 && slot.stencil !== "spectral";
  const walls = hasWalls && { boundary: { left: { value: `0.6 + ${place.wave}/4 + sin(t)/4` } } };
  return {
    domain: place.domain(0),
    discretisation: isCostly({ slot }) ? { ...slot, filter: false } : slot,
    kinetics: { type: "holling" },
    species: {
      u: { diffusion: slow, initial: `0.6 + ${place.wave}/4`, ...walls },
      v: { diffusion: slow / 2, initial: `0.5 - ${place.wave}/4`, ...moving },
    },
    report: { u: "mean(u^2)", v: "mean(u*v)" },
  };
}

const isCostly = ({ slot }) => slot.type === "cubed-sphere";

function run(column, integrator, steps) {
  const end = isCostly(column) ? END / 10 : END;
  return reportsOf({ ...modelFor(column), time: { end, step: end / steps, integrator } });
}

const references = new Map();
function referenceFor(column) {
  // Characteristics take steps of their own, whose limit is the plain Galerkin scheme.
  const plain =
    column.slot.stabilisation === "characteristics" ? { ...column, slot: { type: "fem" } } : column;
  const hasConstraints = column.slot.type === "mixed" || column.slot.stabilisation === "vms";
  const integrator = hasConstraints ? "sdirk4" : "dopri5";
  if (!references.has(column))
    references.set(column, run(plain, integrator, (isCostly(column) ? 1 : 10) * STEPS));
  return references.get(column);
}

async function check(column, name) {
  const order = column.slot.stabilisation === "characteristics" ? 1 : ORDERS[name];
  const errorWith = async (steps) => {
    const [{ u, v }, reference] = [await run(column, name, steps), await referenceFor(column)];
    return Math.abs(u - reference.u) + Math.abs(v - reference.v);
  };
  if (isCostly(column)) {
    const [error, bound] = [await errorWith(2), ROUNDING + 0.2 * (END / 20) ** Math.max(order, 1.5)];
    expect(error, `error ${error}, expected at most ${bound}`).toBeLessThan(bound);
    return;
  }
  const coarse = await errorWith(STEPS);
  if (coarse < ROUNDING) return;
  const fine = await errorWith(2 * STEPS);
  const bound = Math.max(ROUNDING, coarse / 2 ** (order - 0.4));
  expect(fine, `error ${coarse} and then ${fine}, expected at most ${bound}`).toBeLessThan(bound);
}

export const INTEGRATOR_TABLE = {
  title: "Integrators",
  rows: integratorsPlugin.integrators.map(({ name }) => ({
    name: `\`${name}\``,
    check: (column) => check(column, name),
  })),
};
