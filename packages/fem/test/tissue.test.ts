import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

const box = (dimension, cells = 4) => ({
  type: "box",
  cells,
  ...Object.fromEntries([..."xyz"].slice(0, dimension).map((axis) => [axis, [0, 2]])),
});
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const held = { left: { value: 1 }, right: { value: 0 } };
const oneStep = { end: 0.1, step: 0.1, integrator: "implicit-euler" };

/** Two unit squares side by side, with two and three facets on their wall. */
const APART = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n11
${["0 0", "0 1", "1 0", "1 0.5", "1 1", "2 0", "2 1", "1 0", "1 0.2", "1 0.7", "1 1"].map((point, k) => `${k + 1} ${point} 0`).join("\n")}
$EndNodes\n$Elements\n7
${["1 1 1 3 4", "1 1 1 4 2", "1 1 2 4 5", "2 2 8 6 9", "2 2 9 6 10", "2 2 10 6 7", "2 2 10 7 11"].map((cell, k) => `${k + 1} 2 2 ${cell}`).join("\n")}
$EndElements\n`;
const apart = {
  model: { domain: { type: "file", path: "apart.msh", refine: 1 }, tissue: { regions: "all" } },
  options: {
    services: { files: { resolve: (path) => path, read: async () => new TextEncoder().encode(APART) } },
  },
};

describe("walls", () => {
  it.each([
    [1, 1],
    [2, 2],
    [3, 1],
  ])("add their resistance in %i dimensions, order %i", async (dimension, order) => {
    const reports = await reportsOf({
      domain: box(dimension, 2),
      tissue: { cells: Array(dimension).fill(2) },
      discretisation: { type: "fem", order },
      species: {
        u: { diffusion: 1, permeability: "0.2*column + 0.2", boundary: held },
        free: { diffusion: 1, continuous: true, boundary: held },
        shut: { diffusion: 1, boundary: held },
      },
      report: {
        u: "norm(u - if(x < 1, 1 - x/4, (2 - x)/4))",
        free: "norm(free - 1 + x/2)",
        shut: "norm(shut - (x < 1))",
      },
    });
    expect(Object.values(reports)).toEqual(near([0, 0, 0]));
  });

  it("pass matter only through their channels, and not at corners", async () => {
    const reports = await reportsOf({
      domain: box(2, 8),
      tissue: { cells: [2, 2] },
      species: {
        a: { uniform: "cell", initial: "cell == 1", permeability: "(abs(y - wallY) < 0.25)*abs(normalX)" },
      },
      time: { ...oneStep, integrator: "euler" },
      report: Object.fromEntries([1, 2, 3, 4].map((k) => [`a${k}`, `integral(a*(cell == ${k}))`])),
    });
    expect(Object.values(reports)).toEqual(near([0.95, 0.05, 0, 0]));
  });

  it("conserve mass and pass a linear field where the meshes do not match", async () => {
    const species = {
      u: { diffusion: 1, permeability: 0.5, boundary: { value: "if(cell == 1, 1 - x/4, (2 - x)/4) + y" } },
      w: { diffusion: 1, efflux: "w^2*(1 + y)", initial: "(cell == 1)*(1 + y)" },
    };
    const report = {
      error: "norm(u - y - if(x < 1, 1 - x/4, (2 - x)/4))",
      mass: "integral(w)",
      wall: "integral(1, walls)",
    };
    const reports = await reportsOf({ ...apart.model, species, report }, apart.options);
    expect(Object.values(reports)).toEqual(near([0, 1.5, 2]));
    const continuous = { ...apart.model, species: { u: { continuous: true } } };
    expect(await refusalOf(continuous, apart.options)).toMatch(/do not match/);
  });
});

it("has values for each cell and each side of a wall, round a periodic row too", async () => {
  const reports = await reportsOf({
    domain: { ...box(2), x: [0, 8], periodic: ["x"] },
    tissue: { label: "1 + floor(x/2)" },
    species: {
      a: { uniform: "cell", initial: "cell^2" },
      heard: { uniform: "cell", reaction: "other(a) - heard" },
      pump: { uniform: "wall", reaction: "(other(a) - a)*(normalX > 0) - pump" },
      u: { diffusion: 1, reaction: "a - u" },
    },
    time: { end: 1e12, step: 1e12, integrator: "implicit-euler" },
    report: { heard: "at(heard, 1, 1)", top: "maximum(pump)", low: "minimum(pump)", u: "at(u, 5, 1)" },
  });
  expect(Object.values(reports)).toEqual(near([10, 7, -15, 9]));
});

describe("coupling", () => {
  const model = (coupling, keys = { permeability: 1 }) => ({
    domain: box(2, 6),
    tissue: { cells: [2, 2] },
    discretisation: { type: "fem", ...coupling },
    species: { u: { diffusion: 1, initial: "x*y", reaction: "-u^2", ...keys } },
    time: oneStep,
    report: { size: "norm(u)", corner: "at(u, 0, 0)" },
  });

  it("by sweeps gives the monolithic answer, and Jacobi takes more", async () => {
    const [whole, seidel, jacobi] = await Promise.all(
      ["monolithic", "gauss-seidel", "jacobi"].map(
        async (coupling) => (await solve(model({ coupling }))).summary,
      ),
    );
    for (const { reports } of [seidel, jacobi])
      expect(Object.values(reports)).toEqual(near(Object.values(whole.reports)));
    expect(jacobi.results.sweeps).toBeGreaterThan(seidel.results.sweeps);
  });

  it("by Robin–Robin gives the answer without walls", async () => {
    const merged = await reportsOf({ ...model({}, {}), tissue: undefined });
    expect(Object.values(await reportsOf(model({ coupling: "robin-robin" }, {})))).toEqual(
      near(Object.values(merged), 7),
    );
  });

  it.each(["implicit-euler", "sbdf2", "auto"])("resumes to the same bits under %s", async (integrator) => {
    const until = (end) => ({
      ...model({ coupling: "jacobi" }, { permeability: 1, reaction: "-u" }),
      time: { end, step: 0.1, integrator },
      output: { every: 0.1, formats: [] },
    });
    const folder = memoryFolder();
    await solve(until(0.2), { folder });
    expect((await solve(until(0.4), { folder, resume: true })).series).toEqual(
      (await solve(until(0.4))).series,
    );
  });

  it("fails at the limit of sweeps", async () => {
    const { summary } = await solve(model({ coupling: "jacobi", maxSweeps: 2 }));
    expect(summary.error).toMatch(/maxSweeps = 2/);
  });

  it.each([
    [model({ coupling: "robin-robin" }), /without walls, but u has a permeability/],
    [{ ...model({}), tissue: undefined }, /needs a "tissue"/],
    [{ ...model({}), tissue: { cells: [4, 2] } }, /does not follow the walls along x/],
    [{ ...model({}), tissue: { regions: ["left"] } }, /"left" is not a subdomain/],
    [{ ...model({}), discretisation: "grid" }, /cannot treat a tissue/],
    [{ ...model({}), adapt: {} }, /cannot adapt/],
    [model({}, { reaction: "other(u)" }), /other\(u\) has a meaning only on a wall/],
    [model({}, { reaction: "wallSize" }), /quantity of a wall/],
    [model({}, { efflux: "diff(u, x)" }), /cannot use a gradient/],
    [model({}, { efflux: 1, continuous: true }), /does not jump/],
  ])("refuses bad input: %#", async (bad, message) => {
    expect(await refusalOf(bad)).toMatch(message);
  });
});
