import { assembleSystem, type BlockLayout, type Form, type Scheme, type Sites } from "@morphogen/assembly";
import type { DiscretisationContext, Operator } from "@morphogen/core";
import { neg, ZERO, type Expr } from "@morphogen/expr";
import type { SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** A scheme for a side calculation, which is never observed or shown. */
export function auxiliaryScheme(blocks: readonly BlockLayout[], forms: readonly Form[]): Scheme {
  return { description: "", blocks, forms, sitesFor: () => [], represent: () => ({}), display: () => [] };
}

/** Solves F(x) = 0 for a form F that is affine in one block, with a constant matrix, given F(0). */
export function solveAffine(
  context: DiscretisationContext,
  form: Omit<Form, "tag">,
  atZero: Float64Array,
): Float64Array {
  const size = atZero.length;
  if (size === 0) return atZero;
  return context.arena.withScratch((arena) => {
    // The sign makes the matrix of a projection positive.
    const tests = form.tests.map((test) => ({ ...test, integrand: neg(test.integrand) }));
    const { block } = tests[0];
    const scheme = auxiliaryScheme(
      [{ name: block, size }],
      [{ tag: "storage", sites: onlyBlock(form.sites, block), tests }],
    );
    const x = arena.vectorOf(atZero);
    const matrix = jacobianOf(assembleSystem({ ...context, arena }, scheme).storage, 0, x);
    const factors = context.services.linearSolver.analyse(arena, matrix.pattern, { blockSizes: [size] });
    factors.factorise(matrix);
    factors.solve(x, x);
    return x.values.slice();
  });
}

/** The same sites with every other block at 0. */
function onlyBlock(sites: Sites, block: string): Sites {
  const unknown = Object.entries(sites.unknown);
  const zeros = unknown
    .filter(([, source]) => source.block !== block)
    .map(([name]): [string, Expr] => [name, ZERO]);
  return {
    ...sites,
    unknown: Object.fromEntries(unknown.filter(([, source]) => source.block === block)),
    derived: { ...sites.derived, ...Object.fromEntries(zeros) },
  };
}

export function jacobianOf(operator: Operator, t: number, u: Vector): SparseMatrix {
  if (!operator.jacobian) throw new Error("An assembled operator always has a Jacobian");
  return operator.jacobian(t, u);
}
