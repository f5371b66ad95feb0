import { fileURLToPath } from "node:url";
import { boxDomain, meshDomain, simplexMesh } from "@morphogen/mesh";
import { expect } from "vitest";
import { solve } from "../../../test/support/solve.js";

export const meshFile = (name) => fileURLToPath(new URL(`../../mesh/test/fixtures/${name}`, import.meta.url));

/** The unit cube of any dimension, with every vertex moved at random along the sides that it lies on. */
export function unevenDomain(cells, seed = 1) {
  const mesh = boxDomain({ axes: cells.map((count) => ({ from: 0, to: 1, cells: count })) }).mesh();
  let state = seed;
  const draw = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  const points = mesh.points.map((x, entry) =>
    x === 0 || x === 1 ? x : x + (0.4 * draw()) / cells[entry % cells.length],
  );
  return meshDomain(simplexMesh({ ...mesh, points, cells: mesh.cells.slice() }));
}

/** Runs a model by finite elements. `domain` may be a `Domain`. */
export async function run({ domain, fem = {}, ...model }) {
  const given = {
    name: "test",
    domains: [{ name: "given", description: "A mesh of the test", create: () => domain }],
  };
  const outcome = await solve(
    { ...model, domain: domain.mesh ? "given" : domain, discretisation: { type: "fem", ...fem } },
    { plugins: [given] },
  );
  expect(outcome.summary.status, outcome.summary.error).toBe("ok");
  return outcome;
}

export const reports = async (model) => (await run(model)).summary.reports;

/** The order at which the report `error` falls when the domain is refined once. */
export async function observedOrder(model) {
  const coarse = await reports(model);
  const fine = await reports({ ...model, domain: model.domain.refined() });
  return Math.log2(coarse.error / fine.error);
}
