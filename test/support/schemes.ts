import { fileURLToPath } from "node:url";
import { boxDomain, meshDomain, simplexMesh } from "@morphogen/mesh";
import { expect } from "vitest";
import { solve } from "./solve.js";

/**
 * Every scheme for flat domains. A new one adds a line, and the tests of pitfalls and of agreement take it up.
 * - `error`: the most by which its answers to the common model may be off.
 * - `boxesOnly`: it takes no unstructured mesh.
 * - `constantInCells`: it holds a linear field only in the mean over each cell.
 * - `stepsAlongFlow`: with a flow it has no steady equations, and conserves mass only to its order.
 */
export const SCHEMES = [
  { slot: { type: "grid" }, error: 2e-3, boxesOnly: true },
  { slot: { type: "grid", stencil: "ecdf" }, error: 5e-3, boxesOnly: true },
  { slot: { type: "fem" }, error: 2e-3 },
  { slot: { type: "fem", mass: "lumped" }, error: 2e-3 },
  { slot: { type: "fem", order: 2 }, error: 2e-5 },
  { slot: { type: "fem", stabilisation: "supg" }, error: 2e-3 },
  { slot: { type: "fem", stabilisation: "vms" }, error: 5e-3 },
  { slot: { type: "fem", stabilisation: "characteristics" }, error: 5e-3, stepsAlongFlow: true },
  { slot: { type: "dg" }, error: 2e-3 },
  { slot: { type: "dg", order: 2, variant: "nipg" }, error: 1e-3 },
  { slot: { type: "mixed", order: 0 }, error: 1e-2, constantInCells: true },
  { slot: { type: "mixed", order: 1 }, error: 1e-4 },
  { slot: { type: "fvm" }, error: 2e-3, boxesOnly: true },
].map((scheme) => ({ name: Object.values(scheme.slot).join(" "), ...scheme }));

export const meshFile = (name) =>
  fileURLToPath(new URL(`../../packages/mesh/test/fixtures/${name}`, import.meta.url));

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

/** Runs a model that must succeed. Its `domain` may be a `Domain`. */
export async function runWith(discretisation, { domain, ...model }) {
  const given = {
    name: "test",
    domains: [{ name: "given", description: "A mesh of the test", create: () => domain }],
  };
  const outcome = await solve(
    { ...model, domain: domain.mesh ? "given" : domain, discretisation },
    { plugins: [given] },
  );
  expect(outcome.summary.status, outcome.summary.error).toBe("ok");
  return outcome;
}

export const reportsWith = async (discretisation, model) =>
  (await runWith(discretisation, model)).summary.reports;
