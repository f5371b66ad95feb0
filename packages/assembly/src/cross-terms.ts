import type { TransportLaw } from "@morphogen/core";
import { isZero, type Expr } from "@morphogen/expr";

/** A transport law adds −coefficient·∇driver to the flux of a species. */
export interface CrossTerm {
  readonly driver: string;
  readonly coefficient: Expr;
}

/** The row of a law's matrix that moves a species, without its zeros. */
export function crossTerms(law: TransportLaw<Expr> | undefined, species: string): CrossTerm[] {
  if (law?.kind !== "matrix" || !law.species.includes(species)) return [];
  return law.matrix[law.species.indexOf(species)]
    .map((coefficient, column) => ({ driver: law.species[column], coefficient }))
    .filter(({ coefficient }) => !isZero(coefficient));
}
