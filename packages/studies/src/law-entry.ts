import type { ModelBindings } from "@morphogen/core";
import { ZERO, type Expr } from "@morphogen/expr";

/** How strongly a transport law lets the gradient of one species move another, or itself. */
export function lawEntry({ transport: law }: ModelBindings, moved: string, driver: string): Expr {
  if (law?.kind !== "matrix") return ZERO;
  return law.matrix[law.species.indexOf(moved)]?.[law.species.indexOf(driver)] ?? ZERO;
}
