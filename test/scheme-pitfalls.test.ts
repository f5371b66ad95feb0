// Faults with meshes, boundaries and mass that users of other solvers have met, for every scheme.
import { describe, expect, it } from "vitest";
import { meshFile, reportsWith, runWith, SCHEMES, unevenDomain } from "./support/schemes.js";

const interval = { type: "box", x: [0, 1], cells: [10] };
const square = { type: "box", x: [0, 1], y: [0, 1], cells: [4, 10] };
const steps = { end: 0.2, step: 0.05, integrator: "imex-euler" };

const file = (name, more = {}) => ({ type: "file", path: meshFile(name), ...more });
const errorOf = async (slot, domain, species, error, more = {}) =>
  (await reportsWith(slot, { domain, species, report: { error }, ...more })).error;

// A stabilisation changes nothing without a flow.
const atRest = SCHEMES.filter(({ slot }) => !slot.stabilisation);
const conserving = SCHEMES.filter(({ stepsAlongFlow }) => !stepsAlongFlow);
const onMeshes = (schemes) => schemes.filter(({ boxesOnly }) => !boxesOnly);

describe.each(atRest)("at its walls, $name", ({ slot, constantInCells }) => {
  it.each([
    ["left", "right", "x/2"],
    ["right", "left", "(1 - x)/2"],
  ])("holds a Robin condition opposite a fixed %s end", async (fixed, robin, exact) => {
    const u = { diffusion: 1, boundary: { [fixed]: { value: 0 }, [robin]: { influx: "1 - u" } } };
    const error = constantInCells
      ? `abs(at(u - (${exact}), 0.05)) + abs(at(u - (${exact}), 0.95))`
      : `norm(u - (${exact}))`;
    expect(await errorOf(slot, interval, { u }, error)).toBeLessThan(1e-12);
  });

  it("gives each species its own walls, and refuses a misspelt side", async () => {
    const species = {
      a: { diffusion: 1, boundary: { left: { value: 1 } } },
      b: { diffusion: 1, boundary: { right: { value: 2 } } },
      c: { reaction: "a*b - c" },
    };
    expect(await errorOf(slot, square, species, "norm(a - 1) + norm(b - 2) + norm(c - 2)")).toBeLessThan(
      1e-9,
    );
    const misspelt = { a: { diffusion: 1, boundary: { lefft: { value: 1 } } } };
    await expect(errorOf(slot, square, misspelt, "norm(a)")).rejects.toThrow(/lefft.*left/s);
  });

  it("takes a boundary value from another species", async () => {
    const species = {
      a: { diffusion: 1, boundary: { left: { value: 1 }, right: { value: 3 } } },
      b: { diffusion: 2, boundary: { left: { value: "a" }, right: { value: "a^2" } } },
    };
    expect(await errorOf(slot, interval, species, "abs(at(b, 0.25) - 3)")).toBeLessThan(1e-9);
  });

  it.each([[[]], [["x", "y"]]])(
    "finds the steady state with the initial mass, periodic in %j",
    async (periodic) => {
      const u = { diffusion: 1, initial: "2 + sin(2*pi*x)" };
      expect(await errorOf(slot, { ...square, periodic }, { u }, "norm(u - 2)")).toBeLessThan(1e-8);
    },
  );

  it("lets the last condition win where regions overlap", async () => {
    const domain = { ...square, regions: { lower: { of: "left", where: "y < 0.5" } } };
    const u = { diffusion: 1, boundary: { left: { influx: 1 }, lower: { influx: 3 } } };
    expect(await errorOf(slot, domain, { u }, "integral(u) - 2*0.2", { time: steps })).toBeCloseTo(0, 12);
  });
});

describe.each(SCHEMES)("with a flow, $name", ({ slot, stepsAlongFlow }) => {
  it.each(["conservative", "advective"])("lets a flow in the %s form leave freely", async (form) => {
    const u = { diffusion: 0.1, velocity: [0.1], form, boundary: { left: { value: 1 }, right: "outflow" } };
    const long = stepsAlongFlow ? { time: { end: 200, step: 1 } } : {};
    expect(await errorOf(slot, interval, { u }, "norm(u - 1)", long)).toBeLessThan(1e-12);
  });
});

describe.each(conserving)("in a closed vessel, $name", ({ slot, boxesOnly }) => {
  it.each([[[7]], [[4, 3]], [[2, 2, 2]]])(
    "keeps the mass of a step on %j uneven cells, under a flow and a reaction",
    async (cells) => {
      const ranges = Object.fromEntries(cells.map((_, axis) => ["xyz"[axis], [0, 1]]));
      const { series } = await runWith(slot, {
        domain: boxesOnly
          ? { type: "box", ...ranges, cells: cells.map((count) => count + 2) }
          : unevenDomain(cells),
        species: {
          u: {
            diffusion: "1 + sin(x)^2",
            velocity: cells.map((_, axis) => `0.5 + ${axis - 1}*cos(x)`),
            reaction: "v - exp(x)*u^2",
            initial: "if(x < 0.4, 1, 0)",
          },
          v: { diffusion: 0.1, reaction: "exp(x)*u^2 - v", initial: "random()" },
        },
        report: { mass: "integral(u) + integral(v)" },
        time: steps,
        output: { every: 0.05 },
      });
      const masses = series.rows.map(([, mass]) => mass);
      expect(masses).toHaveLength(5);
      expect(Math.max(...masses) - Math.min(...masses)).toBeLessThan(1e-12);
    },
  );

  it("gains q·l·t through a short inlet", async () => {
    const domain = { ...square, regions: { inlet: { of: "left", where: "y > 0.4 and y < 0.5" } } };
    const u = { diffusion: 0.01, velocity: ["1 + y", "sin(3*x)"], boundary: { inlet: { influx: 3 } } };
    expect(await errorOf(slot, domain, { u }, "integral(u) - 3*0.1*0.2", { time: steps })).toBeCloseTo(0, 13);
  });
});

describe("the spectral stencil, which takes only closed and periodic walls", () => {
  const slot = { type: "grid", stencil: "spectral" };

  it.each([[[]], [["x", "y"]]])(
    "keeps the mass of a step, in time and at rest, periodic in %j",
    async (periodic) => {
      const [domain, u] = [
        { ...square, periodic },
        { diffusion: 1, initial: "x < 0.5" },
      ];
      expect(await errorOf(slot, domain, { u }, "integral(u) - 0.5", { time: steps })).toBeCloseTo(0, 13);
      expect(await errorOf(slot, domain, { u }, "norm(u - 0.5)")).toBeLessThan(1e-8);
    },
  );
});

// The plates below have obtuse angles at their walls, which finite volumes refuse.
it.each([
  ["a disk", { type: "disk", spacing: 0.3 }],
  ["a periodic Gmsh mesh", file("torus-22.msh")],
])("finite volumes keep the mass of a step on %s", async (_, domain) => {
  const model = { domain, species: { u: { diffusion: 1, initial: "x < 0.4" } } };
  const { series } = await runWith("fvm", { ...model, time: steps, report: { mass: "integral(u)" } });
  expect(series.rows.at(-1)[1]).toBeCloseTo(series.rows[0][1], 13);
});

describe.each(onMeshes(atRest))("on mesh files, $name", ({ slot }) => {
  it("gives one solution with or without an unused node and repeated cells, and keeps names when refined", async () => {
    const plate = (name, more) =>
      reportsWith(slot, {
        domain: file(name, more),
        species: { u: { diffusion: 1, boundary: { left: { value: 1 }, hole: { influx: "-u" } } } },
        report: { amount: "integral(u)", rim: "integral(1, walls)" },
      });
    expect((await plate("plate-22.msh")).amount).toBeCloseTo((await plate("plate-41.msh")).amount, 12);
    expect((await plate("plate-41.msh", { refine: 1 })).rim).toBeCloseTo(2, 12);
  });

  it("diffuses over a binary STL surface", async () => {
    const u = { diffusion: 1, initial: "x" };
    const model = { domain: file("cube-binary.stl"), species: { u }, time: { ...steps, end: 20, step: 1 } };
    expect(
      (await reportsWith(slot, { ...model, report: { error: "norm(u - mean(x))" } })).error,
    ).toBeLessThan(1e-6);
  });

  it("is periodic where Gmsh says so", async () => {
    const u = { diffusion: 1, reaction: "(1 + 8*pi^2)*sin(2*pi*(x + y)) - u" };
    const error = await errorOf(
      slot,
      file("torus-22.msh", { refine: 2 }),
      { u },
      "norm(u - sin(2*pi*(x + y)))",
    );
    expect(error).toBeLessThan(0.15);
  });
});

describe.each(onMeshes(SCHEMES))("with a flow on a mesh file, $name", ({ slot }) => {
  it("gives the scaled answer on a mesh scaled by 1e-9", async () => {
    const probe = (size) =>
      errorOf(
        slot,
        file("plate-41.msh", { scale: size }),
        {
          u: {
            diffusion: 0.02 * size ** 2,
            velocity: [size, 0],
            boundary: { left: { value: 1 }, default: "outflow" },
          },
        },
        `at(u, ${0.13 * size}, ${0.21 * size})`,
        { time: { ...steps, integrator: "implicit-euler" } },
      );
    expect(await probe(1e-9)).toBeCloseTo(await probe(1), 9);
  });
});
