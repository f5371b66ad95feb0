// Finite volumes round the vertices: on regions, surfaces, tissues and adapted meshes.
import { expect, it } from "vitest";
import { reportsOf, solve } from "../test/support/solve.js";
import { SPHERE } from "./combinations/columns.js";
import { fitted } from "./combinations/exact.js";
import { expectAtLeast, expectAtMost, expectWithin } from "./support.js";

const LUMPED = { type: "fem", mass: "lumped" };
const steps = { end: 0.2, step: 0.1, integrator: "implicit-euler" };
const square = (cells, more = {}) => ({ type: "box", x: [0, 1], y: [0, 1], cells, ...more });

async function expectOrder(modelAt, least) {
  const errorAt = async (level) => (await reportsOf({ ...modelAt(level), discretisation: "fvm" })).error;
  expectAtLeast("order", Math.log2((await errorAt(0)) / (await errorAt(1))), least);
}

it.each([
  ["disk", 0.1, 1],
  ["ball", 0.3, 2],
])("fvm is of order 2 in a %s and on its membrane", (type, spacing, eigenvalue) =>
  expectOrder(
    (level) => ({
      domain: { type, radius: 1, spacing: spacing / 2 ** level },
      species: {
        u: { diffusion: 1, reaction: "x - u" },
        m: { region: "boundary", diffusion: 1, reaction: `(${2 * eigenvalue} + 3)*x - m` },
      },
      exchanges: [{ from: "m", to: "u", rate: "m - u" }],
      report: { error: "norm(u - x) + norm(m - 2*x)" },
    }),
    1.8,
  ),
);

it.each(["conservative", "advective"])("fvm is of order 2 on a sphere, in a flow of the %s form", (form) => {
  const U = "2 + (0.5 + t)*x*z";
  const u = fitted(SPHERE, U, { diffusion: "0.1*u", velocity: SPHERE.flow, form });
  return expectOrder(
    (level) => ({
      domain: SPHERE.domain(level + 1),
      species: { u },
      time: steps,
      report: { error: `norm(u - (${U}))` },
    }),
    1.8,
  );
});

it("fvm is of order 2 on a region with a stepped edge, cross-diffusion and a periodic side", () =>
  expectOrder(
    (level) => ({
      domain: square(16 * 2 ** level, { periodic: ["x"], regions: { lower: "y < 0.5 + 0.25*(x > 0.5)" } }),
      species: {
        u: {
          region: "lower",
          reaction: "4*pi^2*(sin(2*pi*x) + cos(2*pi*x))",
          boundary: { value: "sin(2*pi*x)" },
        },
        v: { region: "lower", reaction: "4*pi^2*cos(2*pi*x)", boundary: { value: "cos(2*pi*x)" } },
      },
      transport: {
        type: "cross-diffusion",
        matrix: [
          [1, 1],
          [0, 1],
        ],
      },
      report: { error: "norm(u - sin(2*pi*x)) + norm(v - cos(2*pi*x))" },
    }),
    1.8,
  ));

it.each([2, 3])(
  "fvm is of order 2 where a wall takes the value of a membrane, in %d dimensions",
  (dimension) =>
    expectOrder(
      (level) => ({
        domain: square(6 * 2 ** level, dimension === 3 ? { z: [0, 1] } : {}),
        species: {
          u: { diffusion: 1, boundary: { left: { value: "m" } } },
          m: { region: "left", diffusion: 1, reaction: "(1 + pi^2)*cos(pi*y) - m" },
        },
        report: { error: "norm(u - cos(pi*y)*cosh(pi*(1 - x))/cosh(pi))" },
      }),
      1.8,
    ),
);

it.each([2, 3])("fvm agrees with fem on a tissue in %d dimensions", async (dimension) => {
  const model = {
    domain: square(12, { periodic: ["y"], ...(dimension === 3 && { z: [0, 1] }) }),
    tissue: { cells: [2, 2, 1].slice(0, dimension) },
    species: {
      u: { diffusion: 0.3, velocity: [0.3, 0.2, 0].slice(0, dimension), efflux: "P*u", initial: "cell*x" },
      c: { continuous: true, diffusion: 0.2, reaction: "u - c" },
      m: { region: "walls", diffusion: 0.1, reaction: "other(u) - m" },
      a: { uniform: "cell", reaction: "u - a" },
      P: { uniform: "wall", reaction: "other(a) - P", initial: 1 },
    },
    time: steps,
    report: { u: "norm(u)", c: "norm(c)", m: "norm(m)", a: "maximum(a)", P: "maximum(P)" },
  };
  const [volumes, elements] = [await reportsOf({ ...model, discretisation: "fvm" }), await reportsOf(model)];
  expectWithin("", volumes, elements, 0.005);
});

it.each([
  ["discrete", "left"],
  ["continuous", "left"],
  ["continuous", "west"],
])("fvm agrees with fem on a control with the %s gradient, on the region %s", async (gradient, region) => {
  const u =
    region === "left" ? { boundary: { left: { influx: "q" } }, reaction: "-u" } : { reaction: "q - u" };
  const model = {
    domain: square(16, { regions: { west: "x < 0.5" } }),
    species: { u: { diffusion: 1, ...u } },
    time: steps,
    study: {
      type: "control",
      gradient,
      controls: { q: { region } },
      cost: [
        { type: "running", integrand: "(u - y)^2" },
        { type: "running", integrand: "0.01*q^2", region },
      ],
    },
    report: { cost: "cost" },
  };
  const costUnder = (discretisation) => reportsOf({ ...model, discretisation });
  expectWithin("", await costUnder("fvm"), await costUnder(LUMPED), 0.01);
});

it("fvm resolves a layer on an adapted mesh", async () => {
  const exact = "exp(100*(x - 1))";
  const { summary } = await solve({
    domain: square(4),
    discretisation: "fvm",
    species: { u: { diffusion: 0.01, velocity: [1, 0], boundary: { value: exact } } },
    adapt: { tolerance: 0.3 },
    report: { error: `sqrt(0.01)*norm(hypot(diff(u - ${exact}, x), diff(u, y)))`, lowest: "minimum(u)" },
  });
  expect(summary.warnings).toEqual([]);
  expectAtMost("error in the energy norm", summary.reports.error, 0.3);
  expectAtLeast("least value", summary.reports.lowest, 0);
});
