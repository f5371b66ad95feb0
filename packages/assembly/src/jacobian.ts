import { fill, SparseMatrix } from "@morphogen/linalg";
import { slopesOf, type AnalysedForm } from "./analyse.js";
import { compileCoupling, couplingsOf } from "./coupling.js";
import type { Environment } from "./environment.js";
import { buildPattern } from "./pattern.js";
import { SiteFormulas } from "./site-formulas.js";
import type { Store } from "./store.js";

/** Returns a function that assembles the Jacobian of some forms at the state that the environment holds. */
export function compileJacobian(
  environment: Environment,
  store: Store,
  forms: readonly AnalysedForm[],
  holdLagged: boolean,
): () => SparseMatrix {
  const parts = forms
    .map((form) => ({
      sites: form.sites,
      couplings: couplingsOf(environment, form.sites, slopesOf(form, holdLagged)),
    }))
    .filter(({ couplings }) => couplings.length > 0);
  const pattern = buildPattern(
    store,
    environment.blocks,
    parts.flatMap(({ couplings }) => couplings),
  );
  const matrix = SparseMatrix.zeros(store.arena, pattern);

  const passes = parts.map(({ sites, couplings }) => {
    const slopes = couplings.flatMap((coupling) => coupling.slopes);
    const formulas = new SiteFormulas(
      environment,
      store,
      sites,
      slopes.map((slope) => slope.formula),
    );
    const steps = couplings.map((coupling) => ({
      assemble: compileCoupling(store, coupling, formulas.capacity),
      firstSlope: slopes.indexOf(coupling.slopes[0]),
    }));
    return (): void =>
      formulas.forEachBatch((batch) => {
        for (const { assemble, firstSlope } of steps)
          assemble(batch, formulas.offsetOf(firstSlope, batch), matrix);
      });
  });

  return () => {
    fill(0, matrix.entries);
    for (const pass of passes) pass();
    return matrix;
  };
}
