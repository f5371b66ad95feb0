import { loadSurfaces } from "@morphogen/mesh";
import { withContext } from "../../../test/support/solve.js";

export const surfaces = await loadSurfaces();

export const onSphere = (points, discretisation, species = { u: { diffusion: 1 } }, more = {}) => ({
  domain: { type: "sphere", points },
  species,
  discretisation,
  time: { end: 1e-3, step: 1e-3, integrator: "euler" },
  ...more,
});

/** With u = v = z, the tensor's flux is (2 − z²)∇z, and the law's z∇z. `error` is that of the first step's rate. */
export const DRIVEN = {
  species: { u: { diffusion: [1, 1, 2], initial: "z" }, v: { initial: "z" } },
  transport: {
    type: "cross-diffusion",
    matrix: [
      [0, "u"],
      [0, 0],
    ],
  },
  error: "norm((u - z)/t - (4*z^3 - 6*z) - (1 - 3*z^2))",
};

/** Hands `work` a model's system, its initial state and its context. */
export const withSystem = (model, work) =>
  withContext(model, async (context) => {
    const system = await context.discretise();
    return work(system, context.initialState(system), context);
  });

/** The sum of a system's terms, as a new state. */
export function rateOf(system, u) {
  const rate = system.arena.vector(system.size);
  for (const term of system.terms) term.accumulate(0, u, 1, rate);
  return rate;
}

export const triples = (values) =>
  Array.from({ length: values.length / 3 }, (_, at) => [...values.subarray(3 * at, 3 * at + 3)]);

/** The largest distance from the unit sphere to some points on it. */
export function fillDistance(points) {
  const index = new surfaces.PointIndex(points);
  const gaps = triples(surfaces.fibonacciPoints(20000)).map((probe) => {
    const [nearest] = index.nearest(probe, 1);
    return Math.hypot(...probe.map((x, axis) => x - points[3 * nearest + axis]));
  });
  return Math.max(...gaps);
}

/** Options under which a model reads this text, whatever file it names. */
export const reading = (text) => ({
  services: { files: { resolve: (path) => path, read: async () => new TextEncoder().encode(text) } },
});
