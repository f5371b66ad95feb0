import { boxDomain, meshDomain } from "@morphogen/mesh";
import { describe, expect, it } from "vitest";
import { meshFile, reports, run } from "./support.js";

const square = { type: "box", x: [0, 1], y: [0, 1], cells: [10, 10] };
const halves = boxDomain({ axes: [{ from: 0, to: 1, cells: 10 }] }).mesh();
const middle = { dimension: 0, simplices: Int32Array.of(5) };
const walled = meshDomain({ ...halves, regions: new Map(halves.regions).set("middle", middle) });
const steps = { end: 0.2, step: 0.05, integrator: "imex-euler" };
const schemes = [{ order: 1 }, { mass: "lumped" }, { order: 2 }];

describe.each(schemes)("with %j", (fem) => {
  it("a value may be held on an inner wall, and on every node", async () => {
    const domain = walled;
    const species = { u: { diffusion: 1, boundary: { middle: { value: 1 }, right: { value: 0 } } } };
    const report = { error: "norm(u - min(1, 2 - 2*x))" };
    expect((await reports({ domain, species, fem, report })).error).toBeLessThan(1e-12);
    const held = { u: { diffusion: 1, boundary: { value: "t" } } };
    const all = await reports({
      domain: { ...square, cells: 1 },
      species: held,
      fem,
      time: steps,
      report: { corner: "at(u, 1, 0)" },
    });
    expect(all.corner).toBeCloseTo(0.2, 14);
  });
});

it.each([1, 2])("a mesh that Gmsh calls periodic keeps the accuracy of order %i", async (order) => {
  const { error } = await reports({
    domain: { type: "file", path: meshFile("torus-22.msh"), refine: 3 },
    species: { u: { diffusion: 1, reaction: "(1 + 8*pi^2)*sin(2*pi*(x + y)) - u" } },
    report: { error: "norm(u - sin(2*pi*(x + y)))" },
    fem: { order },
  });
  expect(error).toBeLessThan([0.01, 2e-4][order - 1]);
});

it.each([1, 2])(
  "a boundary value that follows another species keeps order %i + 1, under a flow",
  async (order) => {
    const errorOn = async (cells) => {
      const species = {
        a: { diffusion: 1, boundary: { value: "x + y" } },
        u: { diffusion: 0.5, velocity: [1, 0], boundary: { value: "exp(a)" }, reaction: "exp(x + y) - u" },
      };
      const report = { error: "norm(u - exp(x + y))" };
      return (await reports({ domain: { ...square, cells }, species, report, fem: { order } })).error;
    };
    expect(Math.log2((await errorOn(6)) / (await errorOn(12)))).toBeGreaterThan(order + 0.8);
  },
);

describe("refusals", () => {
  const u = { diffusion: 1, reaction: "-u" };

  it.each([
    [{ fem: { order: 2, mass: "lumped" } }, /without a positive mass/],
    [{ species: { u: { ...u, boundary: { lefft: { value: 1 } } } } }, /left/],
    [
      {
        domain: { ...square, regions: { west: "x < 0.5" } },
        species: { u: { ...u, boundary: { west: { influx: 1 } } } },
      },
      /west/,
    ],
    [{ domain: walled, species: { u: { ...u, boundary: { middle: "closed" } } } }, /not all on its boundary/],
    [{ report: { far: "at(u, 2, 0.5)" } }, /lies outside/],
    [
      { species: { u: { ...u, velocity: [1, 0] } }, fem: { stabilisation: "characteristics" } },
      /steps through time/,
    ],
    [{ species: { u: { ...u, velocity: [1, 0] } }, fem: { viscosity: 1 } }, /needs "stabilisation: vms"/],
    [
      { domain: walled, species: { u: { ...u, boundary: { middle: { value: "u/2" } } } } },
      /not on an inner wall/,
    ],
  ])("case %#", async (change, cause) => {
    await expect(run({ domain: square, species: { u }, ...change })).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(cause),
    });
  });
});
