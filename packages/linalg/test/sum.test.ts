import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { sumInto } from "../src/index.js";

it("a sum of any number of vectors is the plain one, and stays within its length", () => {
  const arena = Arena.create();
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 9 }),
      fc.array(fc.integer({ min: -2, max: 2 }), { maxLength: 11 }),
      fc.boolean(),
      (length, weights, inPlace) => {
        const entry = (term, row) => 10 * term + row;
        const vector = (term) =>
          arena.vectorOf(Array.from({ length: length + 1 }, (_, row) => entry(term, row)));
        const [base, other] = [vector(-1), vector(-2)];
        const whole = inPlace ? base : other;
        const beyond = whole.values[length];
        sumInto(
          whole.part(0, length),
          base.part(0, length),
          weights.map((weight, term) => [weight, vector(term)]),
        );
        const expected = Array.from({ length }, (_, row) =>
          weights.reduce((sum, weight, term) => sum + weight * entry(term, row), entry(-1, row)),
        );
        expect([...whole.values]).toEqual([...expected, beyond]);
      },
    ),
  );
});
