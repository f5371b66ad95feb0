import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

const regions = { west: "x < 0.5", east: "x > 0.5", rest: "x > 0.5 or y > 0.5" };
const on = (species, more) => ({
  domain: { type: "box", x: [0, 1], y: [0, 1], cells: [6, 4], regions },
  discretisation: "grid",
  species,
  ...more,
});

describe("species on regions of a grid", () => {
  it("exchange at their values on the wall between them", async () => {
    const reports = await reportsOf(
      on(
        {
          u: { region: "west", diffusion: 1, boundary: { left: { value: 4 } } },
          v: { region: "east", diffusion: 1, boundary: { right: { value: 0 } } },
        },
        {
          exchanges: [{ from: "u", to: "v", rate: "u - v" }],
          report: { u: "norm(u - 4 + 2*x)", v: "norm(v - 2 + 2*x)", edge: "at(u - 3, 0.5, 0.1)" },
        },
      ),
    );
    for (const error of Object.values(reports)) expect(error).toBeCloseTo(0, 11);
  });

  it("are exact for a linear field under a shear, round an inner corner", async () => {
    const diffusion = [
      [1, 0.4],
      [0.4, 1],
    ];
    const { error } = await reportsOf(
      on(
        { u: { region: "rest", diffusion, boundary: { value: "x - 2*y" } } },
        { report: { error: "norm(u - x + 2*y)" } },
      ),
    );
    expect(error).toBeLessThan(1e-12);
  });

  it.each(["central", "ecdf"])(
    "pass round the corners of the box and keep their mass, on %s",
    async (stencil) => {
      const { summary, final } = await solve(
        on(
          {
            u: { diffusion: 1, boundary: { influx: "w - u" } },
            w: { region: "boundary", diffusion: 1, initial: "6*(x == 0)", reaction: "u - w" },
            pool: { region: "top", uniform: true },
          },
          {
            discretisation: { type: "grid", stencil },
            exchanges: [{ from: "w", to: "pool", rate: "w - pool" }],
            time: { end: 1000, step: 100, integrator: "implicit-euler" },
            report: { least: "minimum(w)", most: "maximum(w)", level: "pool" },
          },
        ),
      );
      for (const level of Object.values(summary.reports)) expect(level).toBeCloseTo(1, 9);
      expect(final.pieces.map(({ region, mesh }) => [region, mesh.dimension])).toEqual([
        ["", undefined],
        ["boundary", 1],
        ["top", 1],
      ]);
    },
  );

  const west = { region: "west", diffusion: 1 };
  it.each([
    [{ u: { reaction: "v" }, v: west }, {}, /uses v \(on "west"\) outside its region/],
    [{ u: west }, { report: { far: "at(u, 0.9, 0.5)" } }, /outside the region "west"/],
    [{ u: west }, { report: { all: "integral(u, top)" } }, /outside its region/],
    [{ u: { ...west, boundary: { right: { value: 1 } } } }, {}, /does not touch/],
    [{ u: { ...west, region: "boundary", boundary: { value: 1 } } }, {}, /has no boundary/],
    [{ u: west, v: { region: "right" } }, { exchanges: [{ from: "u", to: "v", rate: 1 }] }, /do not meet/],
    [{ u: west }, { discretisation: { type: "grid", stencil: "ecdf" } }, /only whole sides/],
    [{ u: { uniform: true } }, { transport: { type: "cross-diffusion", matrix: [[1]] } }, /u is uniform/],
  ])("are refused: %j %j", async (species, more, message) => {
    expect(await refusalOf(on(species, { time: { end: 1 }, ...more }))).toMatch(message);
  });
});
