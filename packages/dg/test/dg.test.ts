import { boxDomain, meshDomain, simplexMeasures } from "@morphogen/mesh";
import { describe, expect, it } from "vitest";
import { reportsWith, runWith, unevenDomain } from "../../../test/support/schemes.js";
import { refusalOf, withContext } from "../../../test/support/solve.js";

const interval = (cells) => ({ type: "box", x: [0, 1], cells });
const square = (cells) => ({ type: "box", x: [0, 1], y: [0, 1], cells });
const errorOf = async (options, model) => (await reportsWith({ type: "dg", ...options }, model)).error;
const report = { error: "norm(u - e)" };

describe("a polynomial of its order is exact", () => {
  it.each([
    [[3], 6, "sipg", "advective"],
    [[2, 3], 4, "nipg", "conservative"],
    [[2, 2], 3, "iipg", "advective"],
    [[1, 2, 1], 4, "sipg", "conservative"],
  ])("on %j cells at order %i with %s, in the %s form", async (cells, order, variant, form) => {
    const axes = [..."xyz".slice(0, cells.length)];
    const diffusion = axes.map((_, i) => axes.map((_, j) => (i === j ? "2 + x" : i < j ? 0.5 : -0.2)));
    const velocity = axes.map((axis, i) => `${1 - i} + ${axis}`);
    const diffusive = (i) =>
      `(${axes.map((axis, j) => `(${diffusion[i][j]})*diff(e, ${axis})`).join(" + ")})`;
    const carried = (axis, i) =>
      form === "advective" ? `(${velocity[i]})*diff(e, ${axis})` : `diff((${velocity[i]})*e, ${axis})`;
    const boundary = {
      left: { influx: `(${velocity[0]})*e - ${diffusive(0)} + e - u` },
      ...(cells.length > 1 && { top: { diffusiveInflux: diffusive(1) } }),
      default: { value: "e" },
    };
    const reaction = axes
      .map((axis, i) => `${carried(axis, i)} - diff(${diffusive(i)}, ${axis})`)
      .join(" + ");
    const define = { e: `(1 + ${axes.map((axis, i) => `${axis}/${i + 2}`).join(" - ")})^${order}` };
    const species = { u: { diffusion, velocity, form, reaction, boundary } };
    expect(
      await errorOf({ order, variant }, { domain: unevenDomain(cells), define, species, report }),
    ).toBeLessThan(1e-10);
  });
});

it("takes each material's own diffusivity where they meet", async () => {
  const u = { diffusion: "if(x < 0.5, 1, 100)", boundary: { left: { value: 0 }, right: { value: 50.5 } } };
  const define = { e: "min(100*x, 49.5 + x)" };
  expect(await errorOf({}, { domain: square(4), define, species: { u }, report })).toBeLessThan(1e-9);
});

it("lets a wall's value into a region where the diffusivity vanishes", async () => {
  const u = { diffusion: "max(u, 0)", boundary: { left: { value: "t" } } };
  const model = { domain: interval(20), define: { e: "max(t - x, 0)" }, species: { u }, report };
  expect(
    await errorOf({}, { ...model, time: { end: 0.5, step: 0.01, integrator: "implicit-euler" } }),
  ).toBeLessThan(5e-3);
});

it("stays stable on thin cells", async () => {
  const { series } = await runWith("dg", {
    domain: square([2, 60]),
    species: { u: { diffusion: 1, initial: "random()" } },
    time: { end: 1e-3, step: 2e-5, integrator: "crank-nicolson" },
    output: { every: 1e-4 },
    report: { size: "norm(u)" },
  });
  series.rows.slice(1).forEach(([, size], row) => expect(size).toBeLessThan(series.rows[row][1]));
});

it("carries a wave round a periodic box at order k + 1, with an explicit integrator", async () => {
  const errorOn = (cells) =>
    errorOf(
      { order: 2 },
      {
        domain: { ...square(cells), periodic: ["x", "y"] },
        define: { e: "sin(2*pi*(x - t))*cos(2*pi*(y + t/2))" },
        species: { u: { velocity: [1, -0.5], initial: "e" } },
        time: { end: 0.5, step: 0.005, integrator: "rk4" },
        report,
      },
    );
  expect(Math.log2((await errorOn(5)) / (await errorOn(10)))).toBeGreaterThan(2.8);
});

it("opens a fan where Burgers' flow runs apart", async () => {
  const u = { velocity: ["u/2"], initial: "sign(x - 0.5)", boundary: { value: "e" } };
  const model = {
    domain: interval(40),
    define: { e: "clip((x - 0.5)/(t + 1e-12), -1, 1)" },
    species: { u },
    report,
  };
  expect(await errorOf({}, { ...model, time: { end: 0.3 } })).toBeLessThan(0.03);
});

it("holds a value on an inner wall", async () => {
  const mesh = boxDomain({ axes: [{ from: 0, to: 1, cells: 10 }] }).mesh();
  const regions = new Map(mesh.regions).set("middle", { dimension: 0, simplices: Int32Array.of(5) });
  const u = { diffusion: 1, boundary: { middle: { value: 1 }, right: { value: 0 } } };
  const model = {
    domain: meshDomain({ ...mesh, regions }),
    define: { e: "min(1, 2 - 2*x)" },
    species: { u },
    report,
  };
  expect(await errorOf({}, model)).toBeLessThan(1e-12);
});

it.each([
  [1, 3],
  [2, 3],
  [3, 2],
])("keeps a jump in its output, in %i dimensions at order %i", async (dimension, order) => {
  const ranges = Object.fromEntries([..."xyz".slice(0, dimension)].map((axis) => [axis, [0, 1]]));
  const model = {
    domain: { type: "box", ...ranges, cells: 2 },
    species: { u: { initial: "if(x < 0.5, x^2, 3)" } },
    discretisation: { type: "dg", order },
  };
  const [{ mesh, fields }] = await withContext(model, async (context) => {
    const system = await context.discretise();
    return system.fields.display(0, context.initialState(system));
  });
  const middle = [...fields[0].values].filter(
    (_, point) => Math.abs(mesh.points[point * dimension] - 0.5) < 1e-12,
  );
  expect(new Set(middle.map((value) => value.toFixed(10)))).toEqual(
    new Set(["0.2500000000", "3.0000000000"]),
  );
  const measures = simplexMeasures(mesh, { dimension, simplices: mesh.cells });
  expect(measures.reduce((sum, measure) => sum + measure)).toBeCloseTo(1, 12);
});

describe("options and doubtful input", () => {
  const model = {
    domain: interval(4),
    species: { u: { diffusion: 1, reaction: "exp(20*x) - u", boundary: { value: 0 } } },
  };
  const meanWith = async (options) =>
    (await reportsWith({ type: "dg", ...options }, { ...model, report: { mean: "mean(u)" } })).mean;

  it("follow the quadrature and the penalty", async () => {
    const [fine, usual, coarse] = [
      await meanWith({ quadrature: 30 }),
      await meanWith({}),
      await meanWith({ quadrature: 2 }),
    ];
    expect(Math.abs(usual - fine)).toBeLessThan(Math.abs(coarse - fine) / 10);
    const stiff = await reportsWith(
      { type: "dg", penalty: 1e6 },
      { ...model, report: { wall: "at(u, 1)/maximum(u)" } },
    );
    expect(Math.abs(stiff.wall)).toBeLessThan(1e-4);
  });

  it("warn of a weak penalty, a flow that enters through an open wall, and an idle value", async () => {
    const u = { diffusion: 1, velocity: [1], reaction: "-u", boundary: "outflow" };
    const { warnings } = (
      await runWith(
        { type: "dg", penalty: 3 },
        { ...model, species: { u, v: { reaction: "-v", boundary: { value: 1 } } } },
      )
    ).summary;
    expect(warnings.join()).toMatch(/stays at the wall.*penalty below 6.*enters through a wall/s);
  });

  it.each([
    [{ discretisation: { type: "dg", order: 3, quadrature: 4 } }, /degree 6 or more/],
    [{ species: { u: { reaction: "-diff(u, x)" } } }, /does not diffuse/],
    [{ domain: undefined, species: { u: { reaction: "-u" } } }, /need a domain/],
  ])("refuse case %#", async (change, cause) => {
    expect(await refusalOf({ ...model, discretisation: "dg", ...change })).toMatch(cause);
  });
});
