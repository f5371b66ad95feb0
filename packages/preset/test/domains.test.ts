import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { solve } from "../../../test/support/solve.js";

const fixture = (name) => fileURLToPath(new URL(`../../mesh/test/fixtures/${name}`, import.meta.url));
const measure = async (domain, region = "boundary") => {
  const report = { size: "integral(u)", rim: `integral(1, ${region})` };
  return (await solve({ domain, species: { u: { diffusion: 1, reaction: "1 - u" } }, report })).summary;
};
const square = [
  [0, 0],
  [2, 0],
  [2, 2],
  [0, 2],
];

describe("domain types", () => {
  it.each([
    [{ type: "box", x: [0, "2*pi"], y: [0, 1], cells: 4 }, "top", 2 * Math.PI, 2 * Math.PI],
    [{ type: "disk", radius: 2, spacing: 0.2, refine: 1 }, "boundary", 4 * Math.PI, 4 * Math.PI],
    [{ type: "annulus", radius: [1, 2], spacing: 0.1 }, "inner", 3 * Math.PI, 2 * Math.PI],
    [{ type: "annulus", inner: 1, radius: 2 }, "outer", 3 * Math.PI, 4 * Math.PI],
    [{ type: "ball", radius: 1, spacing: 0.1 }, "boundary", (4 * Math.PI) / 3, 4 * Math.PI],
    [
      { type: "polygon", outline: square, holes: [{ centre: [1, 1], radius: 0.5 }], spacing: 0.1 },
      "hole1",
      4 - Math.PI / 4,
      Math.PI,
    ],
    [{ type: "file", path: fixture("cube.obj"), scale: 2 }, "lids", 24, 8],
  ])("%j has its measure and its boundary %s", async (domain, region, size, rim) => {
    const { reports } = await measure(domain, region);
    expect([reports.size / size, reports.rim / rim]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  });

  it.each([
    [{ type: "box", x: [0, 1], y: [0, 1], cells: [4] }, /one number of cells for each axis/],
    [{ type: "box", x: [0, 1], z: [0, 1], cells: 4 }, /needs y/],
    [{ type: "box", x: [1, 0], cells: 4 }, /larger one/],
    [{ type: "box", x: [0, 1], cells: 4, periodic: ["y"] }, /no axis y/],
    [{ type: "annulus", radius: 1 }, /\[inner, outer\]/],
    [{ type: "annulus", radius: [2, 1] }, /inner radius is 2/],
    [{ type: "disk", spacing: 1e-6 }, /limit/],
    [{ type: "file", path: fixture("plate.geo") }, /Mesh the geometry with Gmsh/],
  ])("%j is bad input", async (domain, cause) => {
    await expect(measure(domain)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(cause),
    });
  });
});
