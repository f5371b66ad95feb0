import type { Sites } from "@morphogen/assembly";
import { isZero, namesIn, num, substitution, type Expr } from "@morphogen/expr";

/** The value of one of the sites' known names at an element that has one point. */
function valueAt({ values, sampling }: Sites["known"][string], element: number): number {
  if (sampling.kind === "identity") return values[element];
  let value = 0;
  for (let k = 0, at = element * sampling.width; k < sampling.width; k++, at++)
    value +=
      (sampling.kind === "rows" ? sampling.weights[at] : sampling.table[k]) * values[sampling.indices[at]];
  return value;
}

/** For each point, whether a formula can be other than 0 there, for some state, time and parameters. */
export function whereOpen({ known, elements }: Sites, formula: Expr): boolean[] | undefined {
  if (![...namesIn(formula)].some((name) => Object.hasOwn(known, name))) return undefined;
  return Array.from({ length: elements }, (_, point) => {
    const local = substitution((name) =>
      Object.hasOwn(known, name) ? num(valueAt(known[name], point)) : undefined,
    );
    return !isZero(local(formula));
  });
}
