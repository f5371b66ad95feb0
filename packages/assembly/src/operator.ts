import type { Operator, Storage } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import { axpy, maxNorm, SparseMatrix } from "@morphogen/linalg";
import { counting } from "@morphogen/mesh";
import type { Arena, Vector } from "@morphogen/wasm";
import { analyse, slopesOf, type AnalysedForm } from "./analyse.js";
import { Companion, isPresent } from "./derivatives.js";
import { compileJacobian } from "./jacobian.js";
import { once } from "./once.js";
import { compileResidual } from "./residual.js";
import { excerptOf } from "./restrict.js";
import { assemblyOf, type Assembly } from "./state.js";
import { Store } from "./store.js";

type Accumulate = Operator["accumulate"];
type Jacobian = (t: number, u: Vector) => SparseMatrix;

function evaluated({ environment, store, state }: Assembly, forms: readonly AnalysedForm[]): Accumulate {
  const residuals = once(() => forms.map((form) => compileResidual(environment, store, form)));
  return (t, u, factor, out) => {
    state.load(t, u);
    for (const residual of residuals()) residual(factor, out);
  };
}

function linearised(
  assembly: Assembly,
  forms: readonly AnalysedForm[],
  holdLagged: boolean,
  constant: boolean,
): Jacobian {
  const { environment, store, state } = assembly;
  const assemble = once(() => compileJacobian(environment, store, forms, holdLagged));
  let kept: { matrix: SparseMatrix; revision: number } | undefined;
  return (t, u) => {
    if (constant && kept?.revision === environment.revision) return kept.matrix;
    state.load(t, u);
    kept = { matrix: assemble()(), revision: environment.revision };
    return kept.matrix;
  };
}

/** F(u) = A·u + F(0), which is cheaper than going through the elements again. */
function throughMatrix({ environment, store }: Assembly, direct: Accumulate, jacobian: Jacobian): Accumulate {
  const constant = once(() => store.arena.vector(environment.size));
  let revision = -1;
  let homogeneous = false;
  return (t, u, factor, out) => {
    if (revision !== environment.revision) {
      const zero = store.arena.vector(environment.size);
      constant().values.fill(0);
      direct(t, zero, 1, constant());
      store.arena.release(zero);
      homogeneous = maxNorm(constant()) === 0;
      revision = environment.revision;
    }
    jacobian(t, u).multiplyAdd(factor, u, out);
    if (!homogeneous) axpy(factor, constant(), out);
  };
}

function higherDerivatives(
  assembly: Assembly,
  forms: readonly AnalysedForm[],
): Required<Pick<Operator, "pullBack" | "hessian" | "laggedChange">> {
  const [multipliers, directions] = [new Companion(assembly), new Companion(assembly)];
  const transposed = once(() => {
    const own = forms.map((form) => multipliers.pulledBack(form)).filter(isPresent);
    return { product: evaluated(assembly, own), hessian: linearised(assembly, own, false, false) };
  });
  const change = once(() =>
    operatorOf(assembly, forms.map((form) => directions.laggedChange(form)).filter(isPresent)),
  );
  return {
    pullBack(t, u, factor, multiplier, out) {
      const { product } = transposed();
      multipliers.load(multiplier);
      product(t, u, factor, out);
    },
    hessian(t, u, multiplier) {
      const { hessian } = transposed();
      multipliers.load(multiplier);
      return hessian(t, u);
    },
    laggedChange(direction) {
      const operator = change();
      directions.load(direction);
      return operator;
    },
  };
}

/** The sum of some forms. Nothing is compiled or assembled until it is used. */
export function operatorOf(assembly: Assembly, forms: readonly AnalysedForm[]): Required<Operator> {
  const { environment, state } = assembly;
  const seesTime = (names: ReadonlySet<string>): boolean =>
    [...names].some((name) => environment.changesWithTime(name));
  const linear = forms.every((form) => form.linear);
  const timeDependent = forms.some(
    ({ names, blocks }) => seesTime(names) || [...blocks].some((block) => state.movesWithTime(block)),
  );
  const slopesSeeTime = (form: AnalysedForm): boolean =>
    seesTime(form.names) && seesTime(namesIn(...slopesOf(form).map((slope) => slope.formula)));
  const constantJacobian = linear && !forms.some(slopesSeeTime);

  const direct = evaluated(assembly, forms);
  const jacobian = linearised(assembly, forms, false, constantJacobian);
  const fastest = once(() =>
    linear && !timeDependent && forms.some((form) => !form.nodal)
      ? throughMatrix(assembly, direct, jacobian)
      : direct,
  );
  const throughJacobian: Operator["pullBack"] = (t, u, factor, multiplier, out) =>
    jacobian(t, u).multiplyTransposedAdd(factor, multiplier, out);
  return {
    ...higherDerivatives(assembly, forms),
    ...(constantJacobian && forms.some((form) => !form.nodal) && { pullBack: throughJacobian }),
    linear,
    timeDependent,
    constantJacobian,
    accumulate: (t, u, factor, out) => fastest()(t, u, factor, out),
    jacobian,
    laggedJacobian: linear ? jacobian : linearised(assembly, forms, true, false),
    restrict(rows, arena) {
      const excerpt = excerptOf(assembly, forms, rows);
      const small = assemblyOf(
        environment.withBlocks(excerpt.layouts),
        new Store(arena, assembly.store),
        excerpt.layouts,
      );
      return {
        unknowns: excerpt.unknowns,
        operator: operatorOf(
          small,
          excerpt.forms.map(({ sites, tests }) => analyse(sites, tests)),
        ),
      };
    },
  };
}

/** S = u. */
export function identityStorage(arena: Arena, size: number): Storage {
  const jacobian = once(() => {
    const [rowStart, column] = [arena.indicesOf(counting(size + 1)), arena.indicesOf(counting(size))];
    const matrix = SparseMatrix.zeros(arena, { rows: size, columns: size, rowStart, column });
    matrix.entries.values.fill(1);
    return matrix;
  });
  return {
    identity: true,
    linear: true,
    timeDependent: false,
    constantJacobian: true,
    accumulate: (_, u, factor, out) => axpy(factor, u, out),
    pullBack: (_, __, factor, multiplier, out) => axpy(factor, multiplier, out),
    jacobian,
  };
}
