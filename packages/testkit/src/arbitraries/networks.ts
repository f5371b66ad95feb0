import fc from "fast-check";
import { decimals } from "./formulas.js";

const SPECIES = ["A", "B", "C", "D", "E"];

export interface NetworkOptions {
  /** Every reaction runs both ways. @defaultValue false */
  readonly reversible?: boolean;
}

/** Mass-action networks, as the options of `kinetics: { type: network }`. */
export function reactionNetworks({ reversible = false }: NetworkOptions = {}): fc.Arbitrary<{
  reactions: string[];
}> {
  const term = (name: string, count: number): string => (count === 1 ? name : `${count} ${name}`);
  const reaction = fc
    .record({
      species: fc.shuffledSubarray(SPECIES, { minLength: 2, maxLength: 4 }),
      counts: fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 4, maxLength: 4 }),
      cut: fc.nat(2),
      forward: decimals(0.1, 3),
      backward: reversible ? decimals(0.1, 3) : fc.option(decimals(0.1, 3)),
    })
    .map(({ species, counts, cut, forward, backward }) => {
      const terms = species.map((name, index) => term(name, counts[index]));
      const reactants = 1 + (cut % (species.length - 1));
      const [left, right] = [terms.slice(0, reactants), terms.slice(reactants)].map((side) =>
        side.join(" + "),
      );
      return backward === null
        ? `${left} -> ${right}; ${forward}`
        : `${left} <-> ${right}; ${forward}; ${backward}`;
    });
  return fc.array(reaction, { minLength: 1, maxLength: 4 }).map((reactions) => ({ reactions }));
}
