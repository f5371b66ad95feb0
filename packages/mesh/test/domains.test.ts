import { meshDomain, MeshError, PointLocator, wellMixedDomain, WHOLE_DOMAIN } from "@morphogen/mesh";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { meshQuality } from "../src/describe.js";
import { box, count, expectConforming, measure } from "./support.js";

const shapes = [
  [[3], "up", 3],
  [[3], "down", 3],
  [[3, 2], "up", 12],
  [[3, 2], "down", 12],
  [[3, 2], "cross", 24],
  [[3, 2, 2], "up", 72],
  [[3, 2, 2], "down", 72],
];

describe("a box as simplices", () => {
  it.each(shapes)("%j %s fills the box without cracks, also when refined", (cells, diagonal, simplices) => {
    const mesh = box(cells, { size: 1e-9, diagonal }).mesh();
    expect(count(mesh)).toBe(simplices);
    for (const each of [mesh, meshDomain(mesh).refined().refined().mesh()]) {
      expect(measure(each) / 1e-9 ** cells.length).toBeCloseTo(1, 12);
      expect(measure(each, "right") / 1e-9 ** (cells.length - 1)).toBeCloseTo(1, 12);
      expect(measure(each, "boundary") / 1e-9 ** (cells.length - 1)).toBeCloseTo(2 * cells.length, 12);
      expectConforming(each);
    }
  });

  it("cuts from lower left to upper right by default", () => {
    const onBoth = (mesh) => [0, 1, 2, 3].filter((v) => mesh.cells.filter((w) => w === v).length === 2);
    expect(onBoth(box([1, 1]).mesh())).toEqual([0, 3]);
    expect(onBoth(box([1, 1], { diagonal: "down" }).mesh())).toEqual([1, 2]);
  });

  it.each([1, 2, 3])("has no sides along a periodic axis of %i cells", (cells) => {
    const domain = box([cells, cells, 2], { periodic: [0, 1] });
    expect([...domain.regions.keys()]).toEqual([WHOLE_DOMAIN, "back", "front", "boundary"]);
    expectConforming(domain.mesh());
    expectConforming(meshDomain(domain.mesh()).refined().mesh());
  });

  it("keeps the shapes of tetrahedra under refinement", () => {
    const worst = (mesh) => meshQuality(mesh, mesh.regions.get(WHOLE_DOMAIN)).worstShape;
    const coarse = meshDomain(box([1, 1, 1]).mesh());
    expect(worst(coarse.refined().refined().refined().mesh())).toBeGreaterThan(0.8 * worst(coarse.mesh()));
  });

  it("refuses a size that cannot be held", () => {
    expect(() => box([1e5, 1e5])).toThrow(/limit/);
  });
});

describe.each([
  ["box", box([4, 4])],
  ["mesh", meshDomain(box([4, 4]).mesh())],
])("regions of a %s", (_, domain) => {
  const west = { name: "west", of: WHOLE_DOMAIN, contains: ([x]) => x < 0.5 };

  it("keep their measure under refinement", () => {
    const mesh = domain
      .withRegion(west)
      .withRegion({ ...west, name: "patch", of: "boundary" })
      .refined()
      .mesh();
    expect(measure(mesh, "west")).toBeCloseTo(0.5, 12);
    expect(measure(mesh, "patch")).toBeCloseTo(2, 12);
  });

  it("are refused when empty, misplaced or named twice", () => {
    expect(() => domain.withRegion({ ...west, of: "right" })).toThrow(/"west" is empty/);
    expect(() => domain.withRegion({ ...west, of: "rim" })).toThrow(/no region "rim"/);
    expect(() => domain.withRegion({ ...west, name: "left" })).toThrow(/already/);
    expect(() => wellMixedDomain().withRegion(west)).toThrow(MeshError);
  });
});

describe("point location", () => {
  const unit = fc.double({ min: 0, max: 1, noNaN: true });

  it.each([[[9]], [[7, 5]], [[4, 3, 5]]])("gives weights that reproduce the point in %j", (cells) => {
    const mesh = box(cells, { size: 1e-9 }).mesh();
    const width = cells.length + 1;
    const locator = new PointLocator(mesh, mesh.regions.get(WHOLE_DOMAIN));
    fc.assert(
      fc.property(fc.tuple(unit, unit, unit), (draw) => {
        const { simplex, barycentric } = locator.locate(
          draw.map((x, axis) => (axis < cells.length ? 1e-9 * x : 0)),
        );
        cells.forEach((_, axis) => {
          const at = (k) => mesh.points[mesh.cells[simplex * width + k] * cells.length + axis];
          expect(1e9 * barycentric.reduce((sum, w, k) => sum + w * at(k), 0)).toBeCloseTo(draw[axis], 12);
        });
      }),
    );
  });

  it("takes the nearest point when just off a region, and refuses one clearly outside", () => {
    const mesh = box([10, 10, 10], { size: 1e-9 }).mesh();
    const locator = new PointLocator(mesh, mesh.regions.get("boundary"));
    expect(locator.locate([1.01e-9, 0.33e-9, 0.5e-9]).distance / 1e-11).toBeCloseTo(1, 9);
    expect(() => locator.locate([0.5e-9, 0.5e-9, 0.5e-9])).toThrow(/outside/);
    expect(() => locator.locate([NaN, 0, 0])).toThrow(/outside/);
  });
});
