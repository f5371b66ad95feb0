// Compartments, tissue and cross-diffusion under the discontinuous methods, against Lagrange elements.
import { describe, it } from "vitest";
import { reportsOf } from "../test/support/solve.js";
import { expectNear, expectWithin } from "./support.js";

const time = { end: 0.5, step: 0.025, integrator: "bdf2" };

const MODELS = {
  "a membrane": {
    domain: { type: "disk", spacing: 0.2 },
    species: {
      free: { diffusion: 0.1, initial: "(x^2 + y^2)/2" },
      bound: { region: "boundary", diffusion: 0.2, initial: "(1 + x)/2" },
    },
    exchanges: [{ from: "free", to: "bound", rate: "4*free - 2*bound" }],
    report: { bound: "integral(bound)", E: "entropy", D: "dissipation", rate: "decayRate" },
  },
  "subdomains with flows": {
    domain: { type: "box", x: [-1, 1], y: [0, 1], cells: [16, 8], regions: { west: "x < 0", east: "x > 0" } },
    species: {
      a: { region: "west", diffusion: 0.3, velocity: [0.5, 0], initial: 1 },
      b: { region: "east", diffusion: "0.2 + 0.1*b", initial: "y" },
      m: { region: "top", diffusion: 0.1, velocity: [0.2, 0], initial: 0.5 },
      pool: { uniform: true, initial: 1 },
    },
    exchanges: [
      { from: "a", to: "b", rate: "(1 + y)*a^2 - b" },
      { from: "pool", to: "m", rate: "pool - m*(1 + x)" },
      { from: "m", to: "b", rate: "m - b" },
      { from: "pool", to: "a", rate: "0.1*pool*a" },
    ],
    report: {
      a: "integral(a)",
      b: "integral(b)",
      m: "integral(m)",
      drift: "integral(a) + integral(b) + integral(m) + integral(pool) - 4.5",
    },
  },
  "a tissue": {
    domain: { type: "box", x: [0, 3], y: [0, 2], cells: [12, 8], periodic: ["x"] },
    tissue: { cells: [3, 2] },
    species: {
      v: { diffusion: "0.2*cell", velocity: [0.3, 0], efflux: "pin*v", initial: "x" },
      s: { continuous: true, diffusion: "0.1*cell", reaction: "v - n*s/10", initial: "sin(2*pi*x/3)" },
      pin: { region: "walls", diffusion: 0.1, reaction: "other(v)/4 - pin + normalX^2", initial: 1 },
      n: { uniform: "cell", initial: "cell", reaction: "other(n) - n" },
    },
    report: {
      v: "integral(v*(cell == 2))",
      s: "integral(s*x)",
      pin: "integral(pin*x)",
      drift: "integral(v) - 9",
    },
  },
  "cross-diffusion": {
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: 8 },
    species: {
      u: { diffusion: 0.1, velocity: [0.5, 0], initial: "1 + x*y", boundary: { left: { value: 1 } } },
      v: {
        initial: "1 + x^2*y",
        boundary: { bottom: { value: 1 }, right: { value: "1 + y*u/2" } },
      },
    },
    transport: {
      type: "cross-diffusion",
      matrix: [
        ["0.05*v", "0.08*u"],
        ["0.05*v", 0.2],
      ],
    },
    report: { u: "integral(u)", v: "integral(v)" },
  },
};

describe.each(Object.entries(MODELS))("%s", (_, model) => {
  const under = (discretisation) => reportsOf({ ...model, time, discretisation });
  let reference;

  it.each([{ type: "dg", order: 2 }, "mixed"])("under %j agrees with fem of order 2", async (scheme) => {
    const { drift, ...expected } = (reference ??= await under({ type: "fem", order: 2 }));
    const obtained = await under(scheme);
    expectWithin("", obtained, expected, 1e-3);
    if (drift !== undefined) expectNear("change of mass", obtained.drift, 0, 1e-11);
  });
});
