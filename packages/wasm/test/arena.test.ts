import fc from "fast-check";
import { expect, it } from "vitest";
import { Arena, ArenaFullError } from "../src/index.js";

it("hands out zeroed blocks that never overlap, through growth and reuse", () => {
  const action = fc.record({ length: fc.nat(50_000), release: fc.option(fc.nat()) });
  fc.assert(
    fc.property(fc.array(action, { maxLength: 25 }), (actions) => {
      const arena = Arena.create();
      const live = [];
      actions.forEach(({ length, release }, mark) => {
        if (release !== null && live.length > 0)
          arena.release(live.splice(release % live.length, 1)[0].vector);
        const vector = arena.vector(length);
        expect(vector.values.every((value) => value === 0)).toBe(true);
        vector.values.fill(mark + 1);
        live.push({ vector, mark: mark + 1 });
      });
      for (const { vector, mark } of live) expect(vector.values.every((value) => value === mark)).toBe(true);
    }),
    { numRuns: 30 },
  );
});

it("frees a child with all its descendants", () => {
  const arena = Arena.create();
  const work = () => arena.withScratch((scratch) => scratch.child().vector(1e5));
  work();
  const peak = arena.peakBytes;
  for (let round = 0; round < 10; round++) work();
  expect(arena.peakBytes).toBe(peak);
});

it("copies a view of its own memory although the allocation detaches it", () => {
  const arena = Arena.create();
  expect([...arena.vectorOf(arena.vectorOf([1, 2, 3]).values).values]).toEqual([1, 2, 3]);
});

it("refuses more than 4 GB", () => {
  expect(() => Arena.create().vector(2 ** 30)).toThrow(ArenaFullError);
});
