import {
  evaluateTerms,
  JacobianSum,
  type InputField,
  type Json,
  type Piece,
  type SamplePoints,
  type System,
} from "@morphogen/core";
import { apply, ONE, sym, type Expr } from "@morphogen/expr";
import { maxNorm, type Factorisation } from "@morphogen/linalg";
import type { Domain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { blocksOf, type Blocks } from "../control/blocks.js";
import type { Stage } from "../control/stage.js";
import { fieldNamed, MeshSampler } from "../results/mesh-field.js";
import type { Optimum } from "../results/optimum.js";
import { Presentation } from "../results/presentation.js";
import { coupledModel, type CoupledModel } from "./coupled-model.js";
import { newtonSearch, type Conditions } from "./newton-search.js";

import { END } from "./space-time.js";

function conditionsOf(
  { context, costs, problem }: Stage,
  { rewrite }: CoupledModel,
  system: System,
  u: Vector,
): Conditions {
  const { arena, blocks, terms, size } = system;
  const integrals = costs.flat().map(({ when, integrand, region }) =>
    system.fields.observe({
      kind: "integral",
      formula: rewrite(integrand),
      region: problem.time && when === "terminal" ? END : region,
    }),
  );
  const [sum, residual] = [new JacobianSum(arena, terms), arena.vector(size)];
  const groups = new Int32Array(size);
  blocks.forEach((block, index) =>
    groups.fill(block.algebraic ? -1 : index, block.start, block.start + block.size),
  );
  let factors: Factorisation | undefined;
  system.initial(0, u);
  return {
    start: u.values.slice(),
    groups,
    measure(x) {
      u.values.set(x);
      evaluateTerms(system, 0, u, residual);
      return Number.isFinite(maxNorm(residual))
        ? integrals.reduce((total, integral) => total + integral(0, u), 0)
        : NaN;
    },
    step() {
      if (!factors || !terms.every(({ constantJacobian }) => constantJacobian)) {
        const matrix = sum.assemble(
          0,
          u,
          terms.map(() => -1),
        );
        factors ??= context.services.linearSolver.analyse(arena, matrix.pattern, {
          blockSizes: blocks.map((block) => block.size),
        });
        factors.factorise(matrix);
      }
      factors.solve(residual, residual);
      return residual.values.slice();
    },
  };
}

function activeShares({ recoveries, rewrite }: CoupledModel, { fields }: System, u: Vector): Json {
  const entries = recoveries.map(({ control: { name, region }, unclipped, lower, upper }) => {
    const measure = (formula: Expr): number =>
      fields.observe({ kind: "accurate-integral", formula: rewrite(formula), region })(0, u);
    const share = (side: "<=" | ">=", bound?: Expr): number =>
      bound ? measure(apply(side, unclipped, bound)) / measure(ONE) : 0;
    return [name, { min: share("<=", lower), max: share(">=", upper) }] as const;
  });
  return Object.fromEntries(entries);
}

/** A field of the solution in space and time, as an input that changes with time. */
class Slices implements InputField {
  readonly timeDependent = true;
  private source?: { readonly values: Float64Array; readonly sampler: MeshSampler };

  constructor(readonly species: string) {}

  load(pieces: readonly Piece[]): void {
    const field = fieldNamed(pieces, this.species);
    this.source = { values: field.values, sampler: new MeshSampler(field) };
  }

  sample({ count, coordinates }: SamplePoints, t: number, out: Float64Array): void {
    const points = { count, coordinates: [...coordinates, new Float64Array(count).fill(t)] };
    this.source?.sampler.sample(this.source.values, points, out);
  }
}

/** @param domain In time, that of `spaceTimeOf` or a refinement of it. */
export async function solveInOneShot(stage: Stage, domain: Domain): Promise<Optimum> {
  const { problem } = stage;
  const derived = coupledModel(stage, domain);
  const slices = derived.problem.model.species.map(
    ({ name }) => [`slice of ${name}`, new Slices(name)] as const,
  );
  const inputs = { ...problem.bindings.inputs, ...Object.fromEntries(slices) };
  const presentation = await Presentation.of(stage, { ...problem.bindings, inputs });
  presentation.checkBounds();
  const system = await stage.discretise({ ...derived.problem, time: undefined });
  const u = system.arena.vector(system.size);
  const search = await newtonSearch(stage, conditionsOf(stage, derived, system, u));
  u.values.set(search.point);

  const pieces = system.fields.display(0, u);
  for (const [, slice] of slices) slice.load(pieces);
  const formulas = Object.fromEntries(slices.map(([input, { species }]) => [species, sym(input)]));
  const shown = presentation.system;
  const slice = shown.arena.vector(shown.size);
  const blocksAt = (t: number): Blocks => {
    if (!problem.time) return blocksOf(system, search.point);
    shown.fields.represent(formulas, t, slice);
    return blocksOf(shown, slice.values);
  };
  return {
    search,
    results: { active: activeShares(derived, system, u) },
    coupled: { problem: derived.problem, system, u },
    ...presentation.showing((t) => presentation.compose(t, blocksAt(t))),
  };
}
