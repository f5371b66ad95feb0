import { readdirSync } from "node:fs";
import { boxDomain, meshDomain } from "@morphogen/mesh";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { needShared, sharedPath } from "../../../test/support/shared.js";
import { meshFile, reports, run, unevenDomain } from "./support.js";

const interval = { type: "box", x: [0, 1], cells: [10] };
const square = { type: "box", x: [0, 1], y: [0, 1], cells: [10, 10] };
const halves = boxDomain({ axes: [{ from: 0, to: 1, cells: 10 }] }).mesh();
const middle = { dimension: 0, simplices: Int32Array.of(5) };
const walled = meshDomain({ ...halves, regions: new Map(halves.regions).set("middle", middle) });
const steps = { end: 0.2, step: 0.05, integrator: "imex-euler" };
const schemes = [{ order: 1 }, { mass: "lumped" }, { order: 2 }];

describe.each(schemes)("boundaries with %j", (fem) => {
  it.each([
    ["left", "right", "x/2"],
    ["right", "left", "(1 - x)/2"],
  ])("a Robin condition holds opposite a fixed %s end", async (fixed, robin, exact) => {
    const species = {
      u: { diffusion: 1, boundary: { [fixed]: { value: 0 }, [robin]: { influx: "1 - u" } } },
    };
    expect(
      (await reports({ domain: interval, species, fem, report: { error: `norm(u - (${exact}))` } })).error,
    ).toBeLessThan(1e-12);
  });

  it("each species has its own fixed nodes, and sees those of the other", async () => {
    const species = {
      a: { diffusion: 1, boundary: { left: { value: 1 } } },
      b: { diffusion: 1, boundary: { right: { value: 2 } } },
      c: { reaction: "a*b - c" },
    };
    const { error } = await reports({
      domain: square,
      species,
      fem,
      report: { error: "norm(a - 1) + norm(b - 2) + norm(c - 2)" },
    });
    expect(error).toBeLessThan(1e-9);
  });

  it.each(["conservative", "advective"])("a flow in the %s form leaves freely", async (form) => {
    const species = {
      u: { diffusion: 0.1, velocity: [0.1], form, boundary: { left: { value: 1 }, right: "outflow" } },
    };
    expect(
      (await reports({ domain: interval, species, fem, report: { error: "norm(u - 1)" } })).error,
    ).toBeLessThan(1e-12);
  });

  it.each([[[]], [["x", "y"]]])(
    "a steady state with closed walls or periodic axes %j has the initial mass",
    async (periodic) => {
      const species = { u: { diffusion: 1, initial: "2 + cos(2*pi*x)" } };
      const { error } = await reports({
        domain: { ...square, periodic },
        species,
        fem,
        report: { error: "norm(u - 2)" },
      });
      expect(error).toBeLessThan(1e-8);
    },
  );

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

  it("the last condition wins where regions overlap", async () => {
    const domain = { ...square, regions: { lower: { of: "left", where: "y < 0.5" } } };
    const species = { u: { diffusion: 1, boundary: { left: { influx: 1 }, lower: { influx: 3 } } } };
    expect(
      (await reports({ domain, species, fem, time: steps, report: { mass: "integral(u)" } })).mass,
    ).toBeCloseTo(2 * 0.2, 12);
  });
});

describe("mass", () => {
  const stabilised = [
    ...schemes,
    { stabilisation: "supg" },
    { stabilisation: "supg", order: 2 },
    { stabilisation: "vms" },
  ];

  it("is conserved with closed walls on random meshes, under any flow and a reaction that conserves it", async () => {
    const number = fc.integer({ min: -20, max: 20 }).map((k) => k / 10);
    const cells = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(
        cells,
        fc.integer({ min: 1, max: 1e9 }),
        number,
        number,
        fc.constantFrom(...stabilised),
        async (counts, seed, p, q, fem) => {
          const model = {
            domain: unevenDomain(counts, seed),
            species: {
              u: {
                diffusion: `1 + sin(${p}*x)^2`,
                velocity: counts.map((_, k) => `${p} + ${k + q}*cos(x)`),
                reaction: "v - exp(x)*u^2",
                initial: `if(x < 0.5 + ${q}/5, 1, 0)`,
              },
              v: { diffusion: "1 + v^2", reaction: "exp(x)*u^2 - v", initial: "random()" },
            },
            report: { mass: "integral(u) + integral(v)" },
            time: steps,
            fem,
          };
          const masses = (await run(model)).series.rows.map(([, mass]) => mass);
          expect(masses.length).toBeGreaterThan(1);
          expect(Math.max(...masses) - Math.min(...masses)).toBeLessThan(1e-12);
        },
      ),
      { numRuns: 40 },
    );
  });

  it.each(stabilised)("grows by q·l·t through a short inlet, with %j", async (fem) => {
    const domain = { ...square, regions: { inlet: { of: "left", where: "y > 0.4 and y < 0.5" } } };
    const species = {
      u: { diffusion: 0.01, velocity: ["1 + y", "sin(3*x)"], boundary: { inlet: { influx: 3 } } },
    };
    expect(
      (await reports({ domain, species, fem, time: steps, report: { mass: "integral(u)" } })).mass,
    ).toBeCloseTo(3 * 0.1 * 0.2, 13);
  });
});

describe("meshes from files", () => {
  const plate = (name, extra = {}) => ({
    domain: { type: "file", path: meshFile(name), ...extra },
    species: { u: { diffusion: 1, boundary: { left: { value: 1 }, hole: { influx: "-u" } } } },
    report: { amount: "integral(u)", rim: "integral(1, walls)" },
  });

  it("give one solution, with or without an unused node and repeated cells", async () => {
    const [a, b] = [await reports(plate("plate-22.msh")), await reports(plate("plate-41.msh"))];
    expect(a.amount).toBeCloseTo(b.amount, 12);
    expect((await reports(plate("plate-41.msh", { refine: 2 }))).rim).toBeCloseTo(2, 12);
  });

  it.each([1, 2])("are periodic where Gmsh says so, at order %i", async (order) => {
    const { error } = await reports({
      domain: { type: "file", path: meshFile("torus-22.msh"), refine: 3 },
      species: { u: { diffusion: 1, reaction: "(1 + 8*pi^2)*sin(2*pi*(x + y)) - u" } },
      report: { error: "norm(u - sin(2*pi*(x + y)))" },
      fem: { order },
    });
    expect(error).toBeLessThan([0.01, 2e-4][order - 1]);
  });

  it("every real file carries a diffusion run", async (context) => {
    needShared(context);
    const names = readdirSync(sharedPath("data/meshes")).filter((name) => !/\.(md|txt)$/.test(name));
    expect(names).toHaveLength(13);
    for (const name of names) {
      const { series } = await run({
        domain: { type: "file", path: sharedPath(`data/meshes/${name}`) },
        species: { u: { diffusion: 1, initial: "1 + random()" } },
        time: steps,
        report: { mean: "mean(u)", norm: "norm(u)" },
      });
      const [first, last] = [series.rows[0], series.rows.at(-1)];
      expect(last[1], name).toBeCloseTo(first[1], 10);
      expect(last[2], name).toBeLessThan(first[2]);
    }
  });

  it.each([{}, { order: 2 }, { stabilisation: "vms" }, { stabilisation: "characteristics" }])(
    "scaled by 1e-9 give the scaled answer with %j",
    async (fem) => {
      const at = async (size) =>
        reports({
          domain: { type: "file", path: meshFile("plate-41.msh"), scale: size, refine: 1 },
          species: {
            u: {
              diffusion: 0.02 * size ** 2,
              velocity: [size, 0],
              boundary: { left: { value: 1 }, default: "outflow" },
            },
          },
          time: { ...steps, integrator: "implicit-euler" },
          report: { probe: `at(u, ${0.13 * size}, ${0.21 * size})` },
          fem,
        });
      expect((await at(1e-9)).probe).toBeCloseTo((await at(1)).probe, 9);
    },
  );
});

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
      { species: { u: { ...u, velocity: ["u", 0] } }, fem: { stabilisation: "supg" }, time: steps },
      /not be consistent/,
    ],
  ])("case %#", async (change, cause) => {
    await expect(run({ domain: square, species: { u }, ...change })).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(cause),
    });
  });
});
