import { describe, expect, it } from "vitest";
import { reports, unevenDomain } from "./support.js";

const still = { end: 1, step: 1, integrator: "imex-euler" };

describe("reports", () => {
  it.each([[[3]], [[3, 2]], [[2, 2, 2]]])("are exact for a quadratic field on %j cells", async (cells) => {
    const point = [0.37, 0.81, 0.52].slice(0, cells.length);
    const found = await reports({
      domain: unevenDomain(cells),
      species: { u: { initial: "1 + x^2" } },
      time: still,
      report: {
        integral: "integral(x*u)",
        norm: "norm(u)",
        wall: "integral(u*diff(u, x), right)",
        value: `at(u, ${point})`,
        slope: `at(diff(u, x), ${point})`,
        least: "minimum(u)",
        most: "maximum(u, left)",
      },
      fem: { order: 2 },
    });
    const exact = {
      integral: 0.75,
      norm: Math.sqrt(28 / 15),
      wall: 4,
      value: 1 + 0.37 ** 2,
      slope: 0.74,
      least: 1,
      most: 1,
    };
    for (const [name, value] of Object.entries(exact)) expect(found[name], name).toBeCloseTo(value, 11);
  });

  it("take integrals at the nodes when the mass is lumped", async () => {
    const model = {
      domain: { type: "box", x: [0, 1], cells: [2] },
      species: { u: { initial: "x" } },
      time: still,
      report: { square: "integral(u^2)" },
    };
    expect((await reports({ ...model, fem: { mass: "lumped" } })).square).toBeCloseTo(3 / 8, 14);
    expect((await reports(model)).square).toBeCloseTo(1 / 3, 14);
  });
});

describe.each([{}, { left: { value: "f" } }])("initial data with the walls %j", (boundary) => {
  const errors = (projection) =>
    reports({
      domain: unevenDomain([5, 5]),
      define: { f: "x^3 + x*y^2" },
      species: { u: { initial: "f", boundary } },
      time: still,
      report: {
        l2: "norm(u - f)",
        h1: "norm(diff(u - f, x))^2 + norm(diff(u - f, y))^2",
        mass: "integral(u)",
      },
      fem: { projection },
    });

  it("are best in L² by that projection, and in the gradient by Ritz's", async () => {
    const [nodal, lumped, l2, ritz] = await Promise.all(["nodal", "lumped", "l2", "ritz"].map(errors));
    expect(l2.l2).toBeLessThan(Math.min(nodal.l2, lumped.l2, ritz.l2));
    expect(ritz.h1).toBeLessThan(Math.min(nodal.h1, lumped.h1, l2.h1));
    if (!boundary.left) for (const { mass } of [lumped, l2, ritz]) expect(mass).toBeCloseTo(5 / 12, 12);
  });
});

describe.each([{ order: 1 }, { mass: "lumped" }, { order: 2 }])("species on regions, with %j", (fem) => {
  const domain = { type: "box", x: [0, 1], y: [0, 1], cells: 4, regions: { west: "x < 0.5" } };
  const bulk = { diffusion: 1, boundary: { value: "x + 2*y" } };

  it("see the bulk from a part of it, and from its boundary", async () => {
    const species = {
      bulk,
      part: { region: "west", diffusion: 1, reaction: "bulk - part", boundary: { value: "x + 2*y" } },
      film: {
        region: "top",
        diffusion: 1,
        reaction: "diff(bulk, y) + x - film",
        boundary: { value: "2 + x" },
      },
    };
    const found = await reports({
      domain,
      species,
      report: { part: "norm(part - bulk, west)", film: "integral(film)", tip: "at(film, 0.9, 1)" },
      fem,
    });
    expect(found.part).toBeLessThan(1e-12);
    expect([found.film, found.tip]).toEqual([expect.closeTo(2.5, 12), expect.closeTo(2.9, 12)]);
  });

  it("cannot be used where they do not live", async () => {
    const species = { bulk: { ...bulk, reaction: "part" }, part: { region: "west", reaction: "-part" } };
    await expect(reports({ domain, species, fem })).rejects.toThrow(/part \(on "west"\) outside its region/);
  });
});
