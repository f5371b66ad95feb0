import fc from "fast-check";
import { states } from "./formulas.js";

/** `[species, species, value]` for every pair, with values from 0.03 to 10. */
export function pairCoefficients(species: readonly string[]): fc.Arbitrary<[string, string, number][]> {
  const values = fc.constantFrom(1, 0.03, 0.1, 0.2, 0.5, 2, 5, 10);
  const pairs = species.flatMap((second, index) =>
    species
      .slice(0, index)
      .map((first) => values.map((value): [string, string, number] => [first, second, value])),
  );
  return fc.tuple(...pairs);
}

/** The `define` and `species` of a model file, for rough fractions with exact zeros that add up to one. */
export function fractions(
  species: readonly string[],
  dimension: number,
): fc.Arbitrary<{ define: Record<string, string>; species: Record<string, { initial: string }> }> {
  return fc.tuple(...species.map(() => states(dimension, { sign: "non-negative" }))).map((shapes) => ({
    define: {
      ...Object.fromEntries(species.map((name, index) => [`part_${name}`, shapes[index]])),
      whole: species.map((name) => `part_${name}`).join(" + "),
    },
    species: Object.fromEntries(
      species.map((name, index) => [
        name,
        { initial: `if(whole > 0, part_${name}/whole, ${Number(index === 0)})` },
      ]),
    ),
  }));
}
