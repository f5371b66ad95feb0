import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  ballDomain,
  boundaryFacets,
  boxDomain,
  diameter,
  diskDomain,
  forEachOverlap,
  meshDomain,
  regionMeasure,
  simplexMesh,
  simplexCount,
  simplexMeasures,
  SimplexSet,
} from "../src/index.js";
import { edgeKey } from "../src/topology/faces.js";

const box = (dimension, periodic = false) =>
  boxDomain({ axes: [1, 1.7, 0.6].slice(0, dimension).map((to) => ({ from: 0, to, cells: 3, periodic })) });
const whole = (mesh) => mesh.regions.get("");

/** The least measure of a cell relative to its longest edge, which bounds the angles. */
const worstShape = (mesh) =>
  Math.min(
    ...simplexMeasures(mesh, whole(mesh)).map(
      (measure, cell) => measure / diameter(mesh, whole(mesh), cell) ** mesh.dimension,
    ),
  );

/** Refines round one vertex again and again, and in some cells anywhere. */
function refined(domain, rule, picks) {
  return picks.reduce((coarse, pick) => {
    const { cells, dimension } = coarse.mesh();
    const count = cells.length / (dimension + 1);
    const marked = [Math.floor(cells.indexOf(picks[0] % 4) / (dimension + 1)), pick % count];
    return coarse.refinedLocally(Int32Array.from(marked), rule);
  }, domain);
}

const rules = fc.constantFrom("regular", "longest");
const picks = fc.array(fc.nat(9999), { minLength: 3, maxLength: 7 });

it("new vertices follow the curved edge of a quadratic cell", () => {
  const parts = {
    dimension: 2,
    spaceDimension: 2,
    points: Float64Array.of(0, 0, 1, 0, 0.5, 1),
    cells: Int32Array.of(0, 1, 2),
  };
  const domain = meshDomain(simplexMesh({ ...parts, bulges: new Map([[edgeKey(0, 1), [0, -0.1]]]) }));
  const { points, boundary } = refined(domain, "regular", [0, 1, 2, 3]).mesh();
  const curved = [...new Set(boundary)].filter((vertex) => points[2 * vertex + 1] < 0);
  expect(curved.length).toBeGreaterThan(3);
  for (const vertex of curved)
    expect(points[2 * vertex + 1]).toBeCloseTo(-0.4 * points[2 * vertex] * (1 - points[2 * vertex]), 14);
});

describe.each([
  ["an interval", box(1)],
  ["a rectangle", box(2)],
  ["a cuboid", box(3)],
  ["a periodic rectangle", box(2, true)],
  ["a periodic cuboid", box(3, true)],
  ["a disk", diskDomain({ radius: 1, spacing: 0.5 })],
  ["a ball", ballDomain({ radius: 1, spacing: 0.8 })],
])("%s, refined locally,", (name, base) => {
  const domain = base.withRegion({ name: "part", of: "", contains: ([x]) => x < 0.4 });
  const coarse = domain.mesh();

  it("stays conforming, with bounded angles and its regions", () => {
    const law = (rule, chosen) => {
      const mesh = refined(domain, rule, chosen).mesh();
      // A hanging node would leave facets with one cell inside the mesh.
      const open = boundaryFacets(whole(mesh), mesh.periodicLinks);
      expect(open.length).toBe(mesh.boundary.length);
      const listed = SimplexSet.of(mesh.boundary, mesh.dimension);
      expect(SimplexSet.of(Int32Array.of(...open, ...mesh.boundary), mesh.dimension).size).toBe(listed.size);
      expect(simplexCount(whole(mesh))).toBeGreaterThan(simplexCount(whole(coarse)));
      expect(worstShape(mesh)).toBeGreaterThan(worstShape(coarse) / (mesh.dimension === 3 ? 8 : 3));
      for (const [region, simplices] of coarse.regions) {
        const straight = { ...mesh, points: mesh.straightPoints };
        expect(regionMeasure(straight, mesh.regions.get(region))).toBeCloseTo(
          regionMeasure(coarse, simplices),
          10,
        );
      }
      const size = mesh.spaceDimension;
      const radii = [...mesh.boundary].map((vertex) =>
        Math.hypot(...mesh.points.subarray(vertex * size, (vertex + 1) * size)),
      );
      if (/disk|ball/.test(name)) expect(Math.min(...radii)).toBeCloseTo(1, 12);
    };
    fc.assert(fc.property(rules, picks, law), { seed: 1, numRuns: 4 });
  });

  it("is covered exactly by its overlaps with another refinement", () => {
    const [a, b] = [refined(domain, "regular", [1, 50]), refined(domain, "longest", [2, 7, 90])].map((one) =>
      one.mesh(),
    );
    for (const region of coarse.regions.keys()) {
      const [first, second] = [a, b].map((mesh) => ({
        ...mesh,
        ...mesh.regions.get(region),
        points: mesh.straightPoints,
      }));
      const shares = new Float64Array(simplexCount(first));
      forEachOverlap(first, second, (piece) => (shares[piece.first] += piece.share));
      expect(Math.max(...shares.map((share) => Math.abs(share - 1)))).toBeLessThan(1e-10);
    }
  });
});
