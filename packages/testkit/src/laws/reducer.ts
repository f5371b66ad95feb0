import {
  blockOf,
  type ModelFile,
  type ReducedSystem,
  type Reducer,
  type ReducerContext,
  type Reduction,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { axpy, dot, maxNorm } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import fc from "fast-check";
import { meshes } from "../arbitraries/domains.js";
import { decimals, diffusivities, waves } from "../arbitraries/formulas.js";
import { Bench, demand, type LawOptions } from "../bench.js";

const STEPS = 12;
const ROUNDING = 1e-8;
/** Far beyond any rank that these small cases have. */
const FULL_RANK = 1e3;
const MOST_RUNS = 8;

/** A reducer that has seen every state of a short run. */
interface Trial {
  readonly context: StudyContext;
  readonly full: System;
  readonly reduction: Reduction;
  readonly snapshots: readonly { readonly t: number; readonly u: Vector }[];
}

function models(bench: Bench): fc.Arbitrary<ModelFile> {
  return meshes({ dimensions: [1, 2] }).chain(({ dimension, domain }) =>
    fc.tuple(diffusivities(dimension), waves(dimension), decimals(0.1, 2)).map(([diffusion, wave, rate]) => ({
      domain,
      species: {
        u: {
          diffusion,
          reaction: `${rate}*(u^2*v - u)`,
          initial: `1 + ${wave}/2`,
          boundary: { value: "1 + sin(t)*x" },
        },
        v: { diffusion: 0.1, reaction: `1 - u^2*v`, initial: "1 + x/4" },
      },
      time: { end: `${STEPS}/50`, step: "1/50", integrator: "imex-euler" },
      study: { type: "reduce", reducer: bench.slot, every: 1, validate: true },
    })),
  );
}

function law(
  name: string,
  check: (trial: Trial) => void | Promise<void>,
): (reducer: Reducer, options?: LawOptions) => Promise<void> {
  return (reducer, options = {}) => {
    const bench = new Bench("reducers", reducer, options);
    const train = async (context: StudyContext): Promise<void> => {
      const full = await context.discretise();
      const run: ReducerContext["run"] = (system, initial, onStep) =>
        context.start(system, context.problem, { initial, onStep }).advance(Infinity);
      const settings = context.choose("reducers", bench.slot, ["reducer"]).options;
      const training = await reducer.train(
        { system: full, arena: full.arena.child(), services: context.services, start: 0, run },
        settings,
      );
      const snapshots = [{ t: 0, u: context.initialState(full) }];
      await run(full, snapshots[0].u, ({ t, dt, next }) =>
        snapshots.push({ t: t + dt, u: full.arena.vectorOf(next) }),
      );
      for (const { t, u } of snapshots) training.snapshot(t, u);
      await check({ context, full, snapshots, reduction: await training.finish() });
    };
    return bench.assert(name, models(bench), (model) => bench.explore(model, train), MOST_RUNS);
  };
}

/** u less its projection. */
function remainder(reduced: ReducedSystem, u: Vector): Vector {
  const [short, rest] = [reduced.arena.vector(reduced.size), reduced.arena.vector(u.length)];
  reduced.project(u, short);
  reduced.lift(short, rest);
  axpy(-1, u, rest);
  return rest;
}

/** Lifting keeps lengths and angles. */
export const assertBasisIsOrthonormal = law("orthonormal", ({ full, reduction }) => {
  const reduced = reduction.system(1);
  const modes = Array.from({ length: reduced.size }, (_, index) => {
    const [unit, mode] = [full.arena.vector(reduced.size), full.arena.vector(full.size)];
    unit.values[index] = 1;
    reduced.lift(unit, mode);
    return mode;
  });
  const worst = Math.max(
    ...modes.flatMap((a, i) => modes.map((b, j) => Math.abs(dot(a, b) - Number(i === j)))),
  );
  demand(worst <= 1e-12, () => `the products of its modes are off by ${worst}.`);
});

/** The snapshots lose exactly the singular values that are left out, which is the least possible (Eckart and Young, 1936). */
export const assertProjectionIsOptimal = law("optimal-projection", ({ full, reduction, snapshots }) => {
  const reduced = reduction.system(0.5);
  const rests = snapshots.map(({ u }) => remainder(reduced, u));
  full.blocks.forEach((block, index) => {
    const values = reduction.singularValues[block.name] ?? [];
    const lost = Math.sqrt(
      rests.reduce((sum, rest) => sum + dot(blockOf(rest, block), blockOf(rest, block)), 0),
    );
    const least = Math.hypot(...values.slice(reduced.blocks[index].size));
    demand(
      Math.abs(lost - least) <= 1e-10 * values[0],
      () => `the snapshots of ${block.name} lose ${lost}, and its singular values say ${least}.`,
    );
  });
});

/** At full rank, each reduced term at a snapshot is the projection of the full term. For DEIM: it is exact on its own span. */
export const assertTermsAreExactOnSnapshots = law("exact-on-span", ({ full, reduction, snapshots }) => {
  const reduced = reduction.system(FULL_RANK);
  const [a, value, expected, large] = [reduced.size, reduced.size, reduced.size, full.size].map((size) =>
    full.arena.vector(size),
  );
  for (const { t, u } of snapshots) {
    reduced.project(u, a);
    full.terms.forEach((term, index) => {
      for (const vector of [large, value]) vector.values.fill(0);
      term.accumulate(t, u, 1, large);
      reduced.project(large, expected);
      reduced.terms[index].accumulate(t, a, 1, value);
      axpy(-1, expected, value);
      demand(
        maxNorm(value) <= 100 * ROUNDING * (1 + maxNorm(large)),
        () => `its ${term.tag} at t = ${t} is off by ${maxNorm(value)}.`,
      );
    });
  }
});

/** With every mode that it has, it gives the full solution. */
export const assertExactAtFullRank = law("full-rank", async ({ context, full, reduction, snapshots }) => {
  const reduced = reduction.system(FULL_RANK);
  const run = context.start(reduced, context.problem);
  await run.advance(Infinity);
  const gap = full.arena.vector(full.size);
  reduced.lift(run.state, gap);
  axpy(-1, snapshots[STEPS].u, gap);
  demand(maxNorm(gap) <= ROUNDING, () => `it ends ${maxNorm(gap)} from the full solution.`);
});

/** Checks the laws of a reducer. One that is not trained has only those that need no snapshots. Returns their names. */
export async function checkReducer(reducer: Reducer, options: LawOptions = {}): Promise<string[]> {
  const laws = {
    orthonormal: assertBasisIsOrthonormal,
    "full-rank": assertExactAtFullRank,
    ...(!reducer.untrained && {
      "optimal-projection": assertProjectionIsOptimal,
      "exact-on-span": assertTermsAreExactOnSnapshots,
    }),
  };
  for (const check of Object.values(laws)) await check(reducer, options);
  return Object.keys(laws);
}
