// One nonlinear model with a known solution, in which only the discretisation changes.
import { expect, it } from "vitest";
import { reportsWith, SCHEMES } from "./support/schemes.js";

const model = {
  define: {
    U: "1 + t*sin(1 + x + y/2)",
    V: "1 + t*x*y",
    "transport(f, D, a, b)": "diff(f, t) + diff(a*f - D*diff(f, x), x) + diff(b*f - D*diff(f, y), y)",
  },
  domain: { type: "box", x: [0, 1], y: [0, 1], cells: 10 },
  species: {
    u: {
      diffusion: "0.2*(1 + u*v)",
      velocity: [0.5, "-x/4"],
      reaction: "transport(U, 0.2*(1 + U*V), 0.5, -x/4) + U^2*V - u^2*v",
      initial: 1,
      boundary: { right: { diffusiveInflux: "0.2*(1 + U*V)*diff(U, x)" }, default: { value: "U" } },
    },
    v: {
      diffusion: 0.5,
      reaction: "transport(V, 0.5, 0, 0) + u^2*v - U^2*V",
      initial: 1,
      boundary: { top: { influx: "0.5*t*x + V^2 - v^2" }, default: { value: "V" } },
    },
  },
  // The solution is linear in time, so this step adds no error of its own.
  time: { end: 0.5, step: 0.25, integrator: "implicit-euler" },
  report: { u: "mean(u)", v: "mean(v)" },
};
const exact = { u: 1 + Math.sin(1.5) + Math.sin(2) - Math.sin(1) - Math.sin(2.5), v: 1.125 };

it.each(SCHEMES)("$name gives the one answer", async ({ slot, error, stepsAlongFlow }) => {
  const time = stepsAlongFlow ? { ...model.time, step: 0.025 } : model.time;
  const { u, v } = await reportsWith(slot, { ...model, time });
  expect(Math.abs(u - exact.u)).toBeLessThan(error);
  expect(Math.abs(v - exact.v)).toBeLessThan(error);
});
