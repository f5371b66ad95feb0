import { describe, expect, it } from "vitest";
import { reportsWith, unevenDomain } from "../../../test/support/schemes.js";
import { refusalOf, solve, withContext } from "../../../test/support/solve.js";

const square = (cells) => ({ type: "box", x: [0, 1], y: [0, 1], cells });
const reports = (options, model) => reportsWith({ type: "mixed", ...options }, model);
const distances = {
  value: "projectionError(u, e)",
  flux: "fluxProjectionError(u, e)",
  divergence: "divergenceProjectionError(u, e)",
};

describe.each([0, 1])("RT%i", (order) => {
  it.each([[[4]], [[3, 3]], [[2, 1, 2]]])(
    "has the exact flux if it can hold it, on %j cells",
    async (cells) => {
      const axes = [..."xyz".slice(0, cells.length)];
      const diffusion = axes.map((_, i) => axes.map((_, j) => (i === j ? 2 + i : i < j ? 0.5 : -0.2)));
      const inward = (i) => `(${axes.map((axis, j) => `(${diffusion[i][j]})*diff(e, ${axis})`).join(" + ")})`;
      const found = await reports(
        { order },
        {
          domain: unevenDomain(cells),
          define: { e: `(1 + ${axes.join(" - 2*")})^${order + 1}` },
          species: {
            u: {
              diffusion,
              reaction: axes.map((axis, i) => `-diff(${inward(i)}, ${axis})`).join(" "),
              boundary: { right: { influx: inward(0) }, default: { value: "e" } },
            },
          },
          report: { ...distances, slope: "norm(diff(u - e, x))" },
        },
      );
      for (const [name, error] of Object.entries(found)) expect(error, name).toBeLessThan(1e-10);
    },
  );

  it("is closer to the projections than to the solution", async () => {
    const on = (cells) =>
      reports(
        { order },
        {
          domain: square(cells),
          define: { e: "sin(pi*x)*sin(pi*y)" },
          species: { u: { diffusion: 1, reaction: "2*pi^2*e + e - u", boundary: { value: 0 } } },
          report: { ...distances, error: "norm(u - e)" },
        },
      );
    const [coarse, fine] = [await on(6), await on(12)];
    const rate = (name) => Math.log2(coarse[name] / fine[name]);
    expect(rate("error")).toBeCloseTo(order + 1, 1);
    for (const name of ["value", "divergence"]) expect(rate(name), name).toBeGreaterThan(order + 1.85);
    expect(rate("flux")).toBeGreaterThan(1.85);
  });

  it("reports on a wall the value that its condition sees", async () => {
    const u = { diffusion: 1, reaction: "exp(x*y) - u", boundary: { influx: "-3*u" } };
    const report = { lost: "integral(3*u, boundary)", made: "integral(exp(x*y) - u)" };
    const { lost, made } = await reports({ order }, { domain: unevenDomain([3, 3]), species: { u }, report });
    expect(lost).toBeCloseTo(made, 6);
  });

  it("starts with the flux of its initial data, and shows it", async () => {
    const u = {
      diffusion: 2,
      initial: "x + 3*y",
      boundary: { right: { influx: "2 + (1 + 3*y)^2 - u^2" }, default: { value: "x + 3*y" } },
    };
    const model = {
      domain: square(3),
      species: { u },
      discretisation: { type: "mixed", order },
      time: { end: 1 },
    };
    const [{ fields }] = await withContext(model, async (context) => {
      const system = await context.discretise();
      return system.fields.display(0, context.initialState(system));
    });
    expect(fields[1]).toMatchObject({ name: "u_flux", components: 2 });
    // At order 0 the wall's value is constant on each edge, which the square in the condition feels.
    fields[1].values.forEach((entry, at) => expect(entry).toBeCloseTo(at % 2 ? -6 : -2, order ? 8 : 0));
  });
});

it("RT0 piles a strong flow up at a closed wall without wiggles", async () => {
  const u = { diffusion: 1e-5, velocity: [1], initial: 1 };
  const { last, before } = await reports(
    { order: 0 },
    {
      domain: { type: "box", x: [0, 1], cells: 10 },
      species: { u },
      time: { end: 10, step: 0.1, integrator: "implicit-euler" },
      report: { last: "at(u, 0.95)", before: "at(u, 0.85)" },
    },
  );
  expect(last).toBeCloseTo(10, 1);
  expect(Math.abs(before)).toBeLessThan(0.05);
});

it.each([
  ["auto", 4, undefined, 2e-4],
  ["auto", 8, undefined, 2e-4],
  ["implicit-euler", 4, 0.005, 5e-3],
  ["crank-nicolson", 4, 0.02, 5e-4],
  ["imex-euler", 4, 0.005, 5e-3],
  ["imex-euler", 4, undefined, 1e-2],
  ["sbdf2", 4, 0.01, 1e-3],
])("follows moving walls with %s on mesh %i and step %s", async (integrator, cells, step, allowed) => {
  const { error, slope } = await reports(
    {},
    {
      domain: square(cells),
      define: { e: "1 + x*sin(2*t) + y" },
      species: {
        u: {
          diffusion: 0.1,
          velocity: [1, 0],
          reaction: "diff(e, t) + diff(e, x) + e^2 - u^2",
          initial: "e",
          boundary: { right: { diffusiveInflux: "0.1*sin(2*t)" }, default: { value: "e" } },
        },
      },
      time: { end: 0.5, step, integrator },
      report: { error: "norm(u - e)", slope: "norm(diff(u - e, x))" },
    },
  );
  expect(error).toBeLessThan(allowed);
  expect(slope).toBeLessThan(20 * allowed);
});

describe("refusals", () => {
  const model = {
    domain: square(2),
    species: { u: { diffusion: 1, reaction: "-u" } },
    discretisation: "mixed",
  };

  it.each([
    [{ species: { u: { diffusion: "1 + diff(u, x)^2" } } }, /depends on a gradient/],
    [{ species: { u: { reaction: "-u" } }, report: { slope: "norm(diff(u, x))" } }, /does not diffuse/],
    [{ discretisation: { type: "mixed", nodes: "corners" } }, /needs "coefficients: interpolated"/],
    [{ discretisation: "fem", report: { gap: "projectionError(u, x)" } }, /needs "discretisation: mixed"/],
    [{ report: { gap: "projectionError(x, u)" } }, /takes a species/],
    [{ time: { end: 1, integrator: "rk4" } }, /implicit/],
  ])("case %#", async (change, cause) => {
    expect(await refusalOf({ ...model, ...change })).toMatch(cause);
  });

  it("says why a diffusivity may not vanish", async () => {
    const { summary } = await solve({ ...model, species: { u: { diffusion: "u", reaction: "-u" } } });
    expect(summary.error).toMatch(/divides by the diffusivity/);
  });
});
