import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solveFile } from "../../../test/support/solve.js";

const line = (cells = 20) => ({ type: "box", x: [0, 1], cells: [cells] });
const square = { type: "box", x: [0, 1], y: [0, 1], cells: [20, 10] };

describe.each(["central", "ecdf"])("on the %s stencil", (stencil) => {
  const discretisation = { type: "grid", stencil };
  const run = (model) => reportsOf({ domain: line(), discretisation, ...model });

  it.each([
    ["left", "right", "x/2"],
    ["right", "left", "(1 - x)/2"],
  ])("a Robin condition opposite a value on the %s is exact", async (fixed, robin, exact) => {
    const { error, end, wall } = await run({
      species: { u: { diffusion: 1, boundary: { [fixed]: { value: 0 }, [robin]: { influx: "1 - u" } } } },
      report: { error: `norm(u - ${exact})`, end: `at(u - ${exact}, 1)`, wall: `mean(u, ${robin})` },
    });
    expect(Math.max(error, Math.abs(end), Math.abs(wall - 0.5))).toBeLessThan(1e-12);
  });

  it("each species has its own conditions", async () => {
    const { error } = await run({
      species: {
        u: { diffusion: 1, boundary: { left: { value: 1 } } },
        v: { diffusion: 1, boundary: { right: { value: 2 } } },
      },
      report: { error: "norm(u - 1) + norm(v - 2)" },
    });
    expect(error).toBeLessThan(1e-11);
  });

  it("a flow leaves freely", async () => {
    const { error } = await run({
      species: { u: { diffusion: 0.1, velocity: [0.1], boundary: { left: { value: 1 }, right: "outflow" } } },
      report: { error: "norm(u - 1)" },
    });
    expect(error).toBeLessThan(1e-11);
  });

  it("conditions that couple species are solved together", async () => {
    const { error } = await run({
      species: {
        u: { diffusion: 1, boundary: { left: { value: 3 }, right: { influx: "v - u" } } },
        v: { diffusion: 2, boundary: { left: { value: 0 }, right: { influx: "u - v" } } },
        w: { diffusion: 1, boundary: { right: { value: "u + v" } } },
      },
      report: { error: "norm(u - 3 + 1.2*x) + norm(v - 0.6*x) + norm(w - 2.4)" },
    });
    expect(error).toBeLessThan(1e-11);
  });

  it("cross-diffusion counts in the flux through a wall", async () => {
    const { error } = await run({
      species: {
        u: { diffusion: 1, boundary: { left: { value: 0 } } },
        v: { boundary: { left: { value: 1 }, right: { influx: 3 } } },
      },
      transport: {
        type: "cross-diffusion",
        matrix: [
          [0, 0.5],
          [1, 2],
        ],
      },
      report: { error: "norm(u + x) + norm(v - 1 - 2*x) + abs(mean(u, right) + 1)" },
    });
    expect(error).toBeLessThan(1e-11);
  });

  it("cross-diffusion keeps the right wall value under a layer that is not resolved", async () => {
    const { wall } = await run({
      species: {
        u: { diffusion: 1, initial: 3, boundary: { right: { influx: "-1e4*u" } } },
        v: { diffusion: 1, initial: 1 },
      },
      transport: {
        type: "cross-diffusion",
        matrix: [
          ["v", "u"],
          ["v", "u"],
        ],
      },
      time: { end: 1e-9, step: 1e-9, integrator: "euler" },
      report: { wall: "mean(u, right)" },
    });
    expect(wall).toBeGreaterThan(0);
    expect(wall).toBeLessThan(0.03);
  });

  it("a saturating uptake empties the wall without crossing its pole", async () => {
    const { wall } = await run({
      species: {
        u: {
          diffusion: 1,
          initial: 1,
          boundary: { left: { value: 1 }, right: { influx: "-100*u/(1e-3 + u)" } },
        },
      },
      report: { wall: "mean(u, right)" },
    });
    expect((100 * wall) / (1e-3 + wall)).toBeCloseTo(1 - wall, 8);
  });

  it("a short inlet lets in its flux times its length, whatever the flow", async () => {
    const { mass } = await run({
      domain: { ...square, regions: { inlet: { of: "left", where: "y < 0.3" } } },
      species: { u: { diffusion: 0.1, velocity: ["1 + y", "x"], boundary: { inlet: { influx: 2 } } } },
      time: { end: 0.5, step: 0.05 },
      report: { mass: "integral(u)" },
    });
    expect(mass).toBeCloseTo(2 * 0.3 * 0.5, 12);
  });

  it("reports are exact for a linear field, up to the wall and in regions", async () => {
    const reports = await run({
      domain: { ...square, regions: { west: "x < 0.25" } },
      species: { u: { initial: "1 + 2*x - y" }, v: { reaction: "diff(u, x) + 10*diff(u, y)" } },
      time: { end: 1, step: 1, integrator: "euler" },
      report: {
        corner: "at(u, 1, 0)",
        side: "integral(u, top)",
        area: "integral(1, west)",
        size: "norm(u + y - 1, west)",
        made: "norm(v + 8)",
      },
    });
    const expected = { corner: 3, side: 1, area: 0.25, size: Math.sqrt(1 / 48), made: 0 };
    for (const [name, value] of Object.entries(expected)) expect(reports[name], name).toBeCloseTo(value, 12);
  });

  it.each([0.02, 0.01, 0.005, 1e-3, 1e-8])(
    "a layer does not oscillate at a diffusivity of %f",
    async (diffusion) => {
      const { least, most } = await run({
        species: { u: { diffusion, velocity: [1], boundary: { left: { value: 0 }, right: { value: 1 } } } },
        report: { least: "minimum(u)", most: "maximum(u)" },
      });
      expect(least).toBeGreaterThan(-0.01);
      expect(most).toBeLessThan(1);
    },
  );

  it.each([
    [1, 0.01],
    [-1, 0.01],
    [1, 1e-3],
    [-1, 0],
  ])("a flow of %i piles up at a closed wall without a dip, at D = %f", async (speed, diffusion) => {
    const { least, mass } = await run({
      species: { u: { diffusion, velocity: [speed], initial: 1 } },
      time: { end: 10, step: 0.5, integrator: "implicit-euler" },
      report: { least: "minimum(u)", mass: "integral(u)" },
    });
    expect(least).toBeGreaterThan(-1e-3);
    expect(mass).toBeCloseTo(1, 12);
  });
});

describe("the grid", () => {
  it("passes the case turing-spots", async () => {
    const { summary } = await solveFile("test/cases/turing-spots.yaml");
    expect(summary).toMatchObject({ status: "ok" });
  });

  it("sums a sheared, nonlinear flux of series beyond any order, and damps the shortest wave", async () => {
    const U = "(2 + sin(2*pi*x)*cos(2*pi*y))";
    const [alongX, alongY] = [`diff(${U}, x)`, `diff(${U}, y)`];
    const divergence = `diff(${U}*${alongX} + ${alongY}/2, x) + diff(${alongX}/2 + ${alongY}, y)`;
    const { error, ripple } = await reportsOf({
      domain: { ...square, cells: [6, 6], periodic: ["x", "y"] },
      discretisation: { type: "grid", stencil: "spectral" },
      species: {
        u: {
          diffusion: [
            ["u", 0.5],
            [0.5, 1],
          ],
          reaction: `-(${divergence})`,
          initial: U,
        },
        v: { diffusion: "1 + t", initial: "sin(6*pi*x)" },
      },
      time: { end: 0.1, step: 0.1, integrator: "implicit-euler" },
      report: { error: `norm(u - ${U})`, ripple: "maximum(v)" },
    });
    expect(error).toBeLessThan(1e-12);
    expect(ripple).toBeCloseTo(1 / (1 + 0.11 * (6 * Math.PI) ** 2), 8);
  });

  it("is exact across layers that meet at a face", async () => {
    const { flux } = await reportsOf({
      domain: line(),
      species: {
        u: { diffusion: "if(x < 0.5, 1, 10)", boundary: { left: { value: 0 }, right: { value: 1 } } },
      },
      discretisation: "grid",
      report: { flux: "at(diff(u, x), 0.2)" },
    });
    expect(flux).toBeCloseTo(1 / 0.55, 11);
  });

  it.each([
    ["biased", 0.1],
    ["limited", 1e-12],
    ["upwind", 1e-12],
  ])("carries a step with %s convection, overshooting by less than %f", async (convection, bound) => {
    const { over, mass } = await reportsOf({
      domain: { ...line(100), periodic: ["x"] },
      species: { u: { velocity: [-1], initial: "abs(x - 0.5) < 0.2" } },
      discretisation: { type: "grid", convection },
      time: { end: 1, step: 0.002, integrator: "rk4" },
      report: { over: "maximum(abs(u - 0.5)) - 0.5", mass: "integral(u)" },
    });
    expect(over).toBeLessThan(bound);
    expect(mass).toBeCloseTo(0.4, 12);
  });

  it("leaves the space ahead of an invasion empty", async () => {
    const { far } = await reportsOf({
      domain: { type: "box", x: [0, 400], y: [0, 8], cells: [400, 8] },
      species: { u: { diffusion: 1, reaction: "u*(1 - u)", initial: "x < 5" } },
      discretisation: "grid",
      time: { end: 60, step: 0.2, integrator: "imex-euler" },
      report: { far: "at(abs(u), 390, 4)" },
    });
    expect(far).toBeLessThan(1e-30);
  });

  it.each([
    [{ region: "left" }, "spectral", /series run across the whole box/],
    [{ diffusion: 1, boundary: { value: 1 } }, "spectral", /cannot treat the boundary condition of u/],
    [{ diffusion: "x - 0.5" }, "central", /negative/],
    [{ diffusion: 1, boundary: { rigth: "closed" } }, "central", /right/],
  ])("refuses %j on the %s stencil", async (u, stencil, message) => {
    expect(
      await refusalOf({
        domain: line(),
        species: { u },
        discretisation: { type: "grid", stencil },
        time: { end: 1 },
      }),
    ).toMatch(message);
  });

  it("refuses too few cells, another domain and a point outside", async () => {
    const model = {
      domain: line(3),
      species: { u: { diffusion: 1 } },
      discretisation: "grid",
      time: { end: 1 },
    };
    expect(await refusalOf({ ...model, discretisation: { type: "grid", stencil: "ecdf" } })).toMatch(
      /at least 4 cells/,
    );
    expect(await refusalOf({ ...model, domain: { type: "disk", radius: 1, spacing: 0.5 } })).toMatch(
      /needs a domain of type box/,
    );
    expect(await refusalOf({ ...model, report: { far: "at(u, 1.1)" } })).toMatch(/outside the box/);
    expect(await refusalOf({ ...model, discretisation: "well-mixed" })).toMatch(/without a domain/);
  });
});

describe("a well-mixed model", () => {
  it("has exchanges and uniform species, and no diffusion", async () => {
    const { left, total } = await reportsOf({
      species: { a: { initial: 1, diffusion: 5 }, b: { uniform: true } },
      exchanges: [{ from: "a", to: "b", rate: "2*a" }],
      time: { end: 1, tolerance: 1e-9 },
      report: { left: "a", total: "a + b" },
    });
    expect(left).toBeCloseTo(Math.exp(-2), 7);
    expect(total).toBeCloseTo(1, 13);
  });
});
