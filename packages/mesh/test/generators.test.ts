import {
  annulusDomain,
  ballDomain,
  diskDomain,
  edgesOf,
  polygonDomain,
  simplexMeasures,
} from "@morphogen/mesh";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { meshQuality } from "../src/describe.js";
import { expectConforming, measure } from "./support.js";

function meanEdge(mesh) {
  const { simplices } = edgesOf(mesh.regions.get("")).set;
  const lengths = simplexMeasures(mesh, { dimension: 1, simplices });
  return lengths.reduce((sum, length) => sum + length) / lengths.length;
}

function smallestAngle({ points, cells }) {
  return cells.reduce((smallest, vertex, entry) => {
    const [a, b] = [1, 2].map((step) => cells[entry - (entry % 3) + ((entry + step) % 3)]);
    const [ax, ay, bx, by] = [a, b].flatMap((v) => [
      points[2 * v] - points[2 * vertex],
      points[2 * v + 1] - points[2 * vertex + 1],
    ]);
    return Math.min(smallest, (Math.atan2(Math.abs(ax * by - ay * bx), ax * bx + ay * by) * 180) / Math.PI);
  }, 180);
}

const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const scaled = (loop, factor, shift = 0) => loop.map((corner) => corner.map((x) => shift + factor * x));

describe("round domains", () => {
  it.each([
    ["disk", diskDomain({ radius: 2e-9, spacing: 2e-10, centre: [1e-9, 0] }), Math.PI * 4e-18, 2e-10],
    ["annulus", annulusDomain({ inner: 1, radius: 2, spacing: 0.1 }), 3 * Math.PI, 0.1],
    ["ball", ballDomain({ radius: 1, spacing: 0.15 }), (4 * Math.PI) / 3, 0.15],
  ])(
    "a %s has the spacing asked for, good cells, and converges when refined",
    (_, domain, exact, spacing) => {
      const [mesh, fine] = [domain.mesh(), domain.refined().mesh()];
      expect(meanEdge(mesh) / spacing).toBeCloseTo(1, 1);
      expect(meshQuality(mesh, mesh.regions.get("")).worstShape).toBeGreaterThan(
        mesh.dimension === 2 ? 0.6 : 0.5,
      );
      expect(Math.abs(measure(fine) / exact - 1)).toBeLessThan(
        Math.max(0.27 * Math.abs(measure(mesh) / exact - 1), 1e-5),
      );
      expectConforming(fine);
    },
  );

  it("keeps good angles at any proportions", () => {
    const share = fc.integer({ min: 1, max: 999 }).map((k) => k / 1000);
    fc.assert(
      fc.property(share, share, (inner, coarseness) => {
        const spacing = 0.05 + coarseness;
        expect(smallestAngle(diskDomain({ radius: 1, spacing }).mesh())).toBeGreaterThan(25);
        const ring = annulusDomain({ inner, radius: 1, spacing }).refined().mesh();
        expect(smallestAngle(ring)).toBeGreaterThan(20);
        expect(measure(ring, "inner") / inner).toBeCloseTo(2 * Math.PI, 1);
        expect(measure(ring, "outer")).toBeCloseTo(2 * Math.PI, 1);
      }),
    );
  });

  it("describes its size, quality and regions", () => {
    expect(annulusDomain({ inner: 1, radius: 2, spacing: 0.1 }).describe()).toMatch(
      /^annulus: \d+ vertices, \d+ triangles, area 9\.42.*shape quality.*inner \(63 intervals\)/,
    );
  });
});

describe("polygons", () => {
  it.each([1, 1e-9])("have named sides and holes, at scale %d", async (size) => {
    const holes = [
      scaled(square, 0.2 * size, 0.1 * size),
      { centre: [0.7 * size, 0.7 * size], radius: 0.15 * size },
    ];
    const domain = await polygonDomain({ outline: scaled(square, size), holes, spacing: 0.03 * size });
    expect(meanEdge(domain.mesh()) / (0.03 * size)).toBeCloseTo(1, 1);
    expect(smallestAngle(domain.mesh())).toBeGreaterThan(26);
    const fine = domain.refined().refined().mesh();
    expect(measure(fine) / size ** 2).toBeCloseTo(0.96 - Math.PI * 0.0225, 4);
    for (const [name, length] of Object.entries({ side2: 1, outer: 4, hole1: 0.8, hole2: 0.3 * Math.PI })) {
      expect(measure(fine, name) / size).toBeCloseTo(length, 3);
    }
  });

  it("are graded towards a tiny hole and a narrow gap", async () => {
    const holes = [{ centre: [0.7, 0.7], radius: 1e-4 }, scaled(square, 0.3, 0.002)];
    expect(
      smallestAngle((await polygonDomain({ outline: square, holes, spacing: 0.2 })).mesh()),
    ).toBeGreaterThan(26);
  });

  it("fill any star-shaped outline exactly, however sharp its corners", async () => {
    const radii = fc.array(fc.integer({ min: 5, max: 100 }), { minLength: 3, maxLength: 25 });
    await fc.assert(
      fc.asyncProperty(radii, fc.integer({ min: 8, max: 100 }), async (rays, spacing) => {
        const step = (2 * Math.PI) / rays.length;
        const outline = rays.map((r, k) => [r * Math.cos(k * step), r * Math.sin(k * step)]);
        const mesh = (await polygonDomain({ outline, spacing })).mesh();
        const area = rays.reduce((sum, r, k) => sum + (r * rays.at(k - 1) * Math.sin(step)) / 2, 0);
        expect(measure(mesh) / area).toBeCloseTo(1, 10);
        expect(measure(mesh, "boundary")).toBeCloseTo(measure(mesh, "outer"), 8);
        expect(mesh.cells.length).toBeLessThan(3 * 3000);
        expect(smallestAngle(mesh)).toBeGreaterThan(0.5);
      }),
      { numRuns: 200 },
    );
  });

  it.each([
    [
      {
        outline: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
      /side 3 of the outline meets side 1/,
    ],
    [
      {
        outline: [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      },
      /meets/,
    ],
    [{ outline: square, holes: [scaled(square, 1, 2)] }, /hole 1 lies outside/],
    [{ outline: square, holes: [{ centre: [1, 0.5], radius: 0.2 }] }, /of hole 1 meets side 2/],
    [{ outline: square, spacing: 1e-6 }, /limit/],
  ])("refuse %j", async (options, cause) => {
    await expect(polygonDomain({ spacing: 0.1, ...options })).rejects.toThrow(cause);
  });
});
