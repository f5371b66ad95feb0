import fc from "fast-check";
import { expect, it } from "vitest";
import { Threads } from "../src/threads/threads.js";

it("ranges cover the items, and are cut at multiples of eight", () => {
  const weights = fc.double({ min: 0.6, max: 1.4, noNaN: true });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(500), weights, (count, items, weight) => {
      const ranges = new Threads(count).ranges(items, 1e9, weight);
      expect(ranges.length).toBeLessThanOrEqual(count);
      expect([0, ...ranges.map(([, last]) => last)]).toEqual([...ranges.map(([first]) => first), items]);
      for (const [first, last] of ranges) expect(first % 8 === 0 && first <= last).toBe(true);
    }),
  );
});

it("a calling thread that keeps finishing first is given more", () => {
  const threads = new Threads(2, { dispatch: () => undefined, lead: 1 });
  const cuts = [];
  for (let round = 0; round < 100; round++)
    threads.split((first) => (first > 0 && cuts.push(first), 0), 800, 1e9);
  expect([cuts[0], cuts.at(-1)]).toEqual([400, expect.closeTo(556, -1)]);
});
