import { InputError, type KeyPath } from "@morphogen/core";
import { isName } from "@morphogen/expr";

/** Species → how many of it take part. */
export type Side = ReadonlyMap<string, number>;

export interface Equation {
  readonly reactants: Side;
  readonly products: Side;
  readonly reversible: boolean;
}

const ARROW = /<-+>|<=+>|[⇌↔⇄]|-+>|=+>|→/u;

/** The exponent form is left out, so that `2E1` is two of the species E1. */
const TERM = /^(\d+(?:\.\d+)?|\.\d+)?\s*[*·]?\s*(.*)$/su;

function parseSide(text: string, start: number, path: KeyPath): Side {
  const side = new Map<string, number>();
  if (["", "0", "∅"].includes(text.trim())) return side;
  let offset = start;
  for (const term of text.split("+")) {
    const [, count = "1", name = ""] = TERM.exec(term.trim()) ?? [];
    if (!isName(name) || Number(count) === 0) {
      throw new InputError(
        `Expected a species with its count, such as "2 B", but found "${term.trim()}". Write 0 for an empty side.`,
        { path, offset: offset + term.length - term.trimStart().length },
      );
    }
    side.set(name, (side.get(name) ?? 0) + Number(count));
    offset += term.length + 1;
  }
  return side;
}

/** Reads chemists' notation, such as `A + 2 B <-> C`. */
export function parseEquation(text: string, path: KeyPath): Equation {
  const [arrow] = ARROW.exec(text) ?? [];
  const sides = text.split(ARROW);
  if (arrow === undefined || sides.length !== 2) {
    throw new InputError(`A reaction needs exactly one arrow, -> or <->, as in "A + 2 B <-> C".`, { path });
  }
  const reactants = parseSide(sides[0], 0, path);
  const products = parseSide(sides[1], sides[0].length + arrow.length, path);
  if (reactants.size + products.size === 0) throw new InputError("This reaction has no species.", { path });
  return { reactants, products, reversible: /^[<⇌↔⇄]/u.test(arrow) };
}
