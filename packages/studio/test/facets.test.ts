import { positions, viewCache } from "@morphogen/io/views";
import fc from "fast-check";
import { expect, test } from "vitest";
import { unevenDomain } from "../../../test/support/schemes.js";
import { facetsOf } from "../src/views/facets.js";

const lattice = (...axes) => ({ kind: "lattice", edges: axes.map((edges) => Float64Array.from(edges)) });
const simplices = (counts) => {
  const { points, cells } = unevenDomain(counts).mesh();
  return { kind: "simplices", dimension: counts.length, spaceDimension: counts.length, points, cells };
};

const linear = ([x, y, z]) => 1 + 2 * x - 3 * y + 5 * z;
const triples = (list) => Array.from({ length: list.length / 3 }, (_, at) => list.slice(3 * at, 3 * at + 3));
const fieldOn = (mesh, location) => ({
  location,
  values: Float64Array.from(triples(positions(mesh, location, 3)), linear),
});

function area([a, b, c]) {
  const [u, v] = [b, c].map((corner) => corner.map((place, axis) => place - a[axis]));
  return Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
}

test.each([
  ["a lattice", lattice([0, 0.2, 1], [0, 0.5, 0.6, 1], [0, 1])],
  ["tetrahedra", simplices([2, 3, 2])],
])("three slices through %s cover the cube's sections, and hold a linear field exactly", (_, mesh) => {
  const level = fc.integer({ min: 1, max: 9 }).map((tenths) => tenths / 10);
  const law = (levels) => {
    const facets = facetsOf(mesh, positions(mesh, "points", 3), levels);
    const corners = triples(facets.positions);
    expect(triples(corners).reduce((sum, triangle) => sum + area(triangle), 0)).toBeCloseTo(3, 12);
    const values = facets.valuesOf(fieldOn(mesh, "points"));
    expect(Math.max(...corners.map((corner, at) => Math.abs(values[at] - linear(corner))))).toBeLessThan(
      1e-12,
    );
  };
  fc.assert(fc.property(fc.tuple(level, level, level), law), { numRuns: 20 });
});

test("a slice through a lattice shows the cells that it cuts", () => {
  const mesh = lattice([0, 1, 2], [0, 1, 2], [0, 1, 2]);
  const facets = facetsOf(mesh, positions(mesh, "points", 3), [1.2, 0.3, 1.9]);
  const centres = triples(triples(facets.positions)).map((corners) =>
    [0, 1, 2].map((axis) => Math.floor(corners.reduce((sum, corner) => sum + corner[axis], 0) / 3) + 0.5),
  );
  expect([...facets.valuesOf(fieldOn(mesh, "cells"))]).toEqual(
    centres.flatMap((at) => Array(3).fill(linear(at))),
  );
});

test.each([
  ["a lattice", lattice([0, 0.2, 1], [0, 0.5, 0.6, 1])],
  ["triangles", simplices([3, 4])],
])("the value at a pixel of %s is that of the field there", (_, mesh) => {
  expect(viewCache(100)(mesh).valueAt(fieldOn(mesh, "points"), 30, 10)).toBeCloseTo(
    linear([0.305, 0.895, 0]),
    6,
  );
});
