import { meshDomain, MeshError, readMesh, simplexMeasures, vertexCount } from "@morphogen/mesh";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fixture, meshFixtures } from "./support.js";

const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom(
      "",
      "0",
      "1",
      "7",
      "-1",
      " ",
      "\n",
      "1e308",
      "99999999999",
      "nan",
      "<",
      '"',
      "\xff\xff\xff\x7f",
    )
    .map((text) => Buffer.from(text, "latin1")),
);
const mutation = fc.record({
  at: fc.noBias(fc.nat(1e6)),
  removed: fc.constantFrom(-1, -1, 0, 1, 5, 1e6),
  insertion,
});

function mutated(bytes, { at, removed, insertion }) {
  const start = at % (bytes.length + 1);
  // Overwriting keeps the offsets of a binary file, so that damage reaches its later parts.
  const end = start + (removed < 0 ? insertion.length : removed);
  return Buffer.concat([bytes.subarray(0, start), insertion, bytes.subarray(end)]);
}

it.each(meshFixtures)("every mutation of %s gives a sound mesh or a refusal", async (name) => {
  const original = fixture(name);
  await fc.assert(
    fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 2 }), async (mutations) => {
      const result = await readMesh(mutations.reduce(mutated, original), name).catch((error) => error);
      if (result instanceof MeshError) return void expect(result.place.file).toBe(name);
      if (result instanceof Error) throw result;
      const { mesh } = result;
      for (const region of mesh.regions.values()) {
        expect(region.simplices.every((vertex) => vertex >= 0 && vertex < vertexCount(mesh))).toBe(true);
      }
      expect(simplexMeasures(mesh, mesh.regions.get("")).every((size) => size > 0 && size < Infinity)).toBe(
        true,
      );
      expect(meshDomain(mesh).describe()).not.toMatch(/NaN/);
    }),
    { numRuns: 250 },
  );
});
