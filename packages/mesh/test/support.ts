import { readdirSync, readFileSync } from "node:fs";
import {
  boundaryFacets,
  boxDomain,
  readMesh,
  regionMeasure,
  SimplexSet,
  WHOLE_DOMAIN,
} from "@morphogen/mesh";
import { expect } from "vitest";

export const box = (cells, { size = 1, periodic = [], diagonal = "up" } = {}) =>
  boxDomain({
    axes: cells.map((count, axis) => ({
      from: 0,
      to: size,
      cells: count,
      periodic: periodic.includes(axis),
    })),
    diagonal,
  });

export const measure = (mesh, name = WHOLE_DOMAIN) => regionMeasure(mesh, mesh.regions.get(name));

export const count = (mesh, name = WHOLE_DOMAIN) => {
  const { simplices, dimension } = mesh.regions.get(name);
  return simplices.length / (dimension + 1);
};

/** A crack between cells would show as facets beyond those of the stated boundary. */
export function expectConforming(mesh) {
  const found = boundaryFacets(mesh.regions.get(WHOLE_DOMAIN), mesh.periodicLinks);
  expect(found.length).toBe(mesh.boundary.length);
  expect(SimplexSet.of(Int32Array.from([...found, ...mesh.boundary]), mesh.dimension).size).toBe(
    found.length / mesh.dimension,
  );
}

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const load = async (name, options) => (await readMesh(fixture(name), name, options)).mesh;
export const readText = (text, name) => readMesh(new TextEncoder().encode(text), name);
export const meshFixtures = readdirSync(new URL("fixtures", import.meta.url)).filter(
  (name) => !/^\.|\.geo$/.test(name),
);
