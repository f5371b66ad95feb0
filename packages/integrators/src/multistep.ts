import {
  evaluateTerms,
  type Restartable,
  type Snapshot,
  type Step,
  type Stepper,
  type StepperContext,
} from "@morphogen/core";
import { combine, copy, scale, sumInto } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { bdf2Adjoint } from "./adjoint/multistep.js";
import { together, type Split } from "./split.js";
import { stageSolver } from "./stage/index.js";
import { sbdf2Amplification, warnOfStepLimit } from "./step-limit.js";
import { stored } from "./stored.js";
import { bdf2Coefficients } from "./tableaux/backward.js";

/** The two-step formula is zero-stable up to a ratio of 1 + √2 (Grigorieff, 1983). */
const MAXIMUM_GROWTH = 2;
/** The local error as a share of the distance from the extrapolated value. Extrapolating a term adds to it. */
const ERROR_SHARE = { implicit: 0.2, imex: 0.5 };

/** What the last two accepted steps have left. A length of 0 marks a step that was not taken. */
class History implements Restartable {
  lengths = { last: 0, before: 0 };
  readonly vectors: Record<"last" | "before" | "stored" | "explicit", Vector>;

  constructor({ arena, system }: StepperContext) {
    const [last, before, storedPart, explicit] = [0, 1, 2, 3].map(() => arena.vector(system.size));
    this.vectors = { last, before, stored: storedPart, explicit };
  }

  reset(): void {
    this.lengths = { last: 0, before: 0 };
  }

  save(): Snapshot {
    const vectors = Object.entries(this.vectors).map(
      ([name, vector]) => [name, vector.values.slice()] as const,
    );
    return { numbers: { ...this.lengths }, vectors: Object.fromEntries(vectors) };
  }

  restore({ numbers, vectors }: Snapshot): void {
    this.lengths = { last: numbers.last, before: numbers.before };
    for (const [name, vector] of Object.entries(this.vectors)) vector.values.set(vectors[name]);
  }

  /** The polynomial through `u` and the states before it, `dt` further on. */
  extrapolate(u: Vector, dt: number, out: Vector): void {
    const { last: h1, before: h2 } = this.lengths;
    if (h1 === 0) return copy(u, out);
    const curvature = h2 === 0 ? 0 : (dt * (dt + h1)) / (h1 + h2);
    const [near, far] = [(dt + curvature) / h1, h2 === 0 ? 0 : curvature / h2];
    sumInto(out, u, [
      [near, u],
      [-near - far, this.vectors.last],
      [far, this.vectors.before],
    ]);
  }
}

/** BDF2 with variable steps; explicit terms are extrapolated, which makes it SBDF2. It starts with one Euler step. */
export function bdf2(context: StepperContext, name: string, split: Split): Stepper {
  const { system, arena } = context;
  const stages = stageSolver(context, split.implicit);
  const history = new History(context);
  const [rhs, scratch, explicit] = [0, 1, 2].map(() => arena.vector(system.size));
  const isImex = split.explicit.length > 0;
  let current = scratch;
  warnOfStepLimit(context, {
    terms: split.explicit,
    amplification: sbdf2Amplification,
    solver: { stages, gamma: 1 },
  });

  function attempt({ t, dt, u, next, error }: Step): void {
    const { ratio, memory, gamma } = bdf2Coefficients(dt, history.lengths.last);
    current = stored(system, t, u, scratch);
    if (ratio === 0) copy(current, rhs);
    else combine(1 + memory, current, -memory, history.vectors.stored, rhs);
    if (isImex) {
      evaluateTerms(system, t, u, explicit, split.explicit);
      sumInto(rhs, rhs, [
        [gamma * (1 + ratio), explicit],
        [-gamma * ratio, history.vectors.explicit],
      ]);
    }
    if (error) history.extrapolate(u, dt, error);
    stages.solve({ t: t + dt, gamma, rhs, origin: u, guess: error ?? u }, next);
    if (!error) return;
    combine(1, next, -1, error, error);
    scale(isImex ? ERROR_SHARE.imex : ERROR_SHARE.implicit, error);
  }

  function accept({ dt, u, error }: Step): void {
    const { vectors } = history;
    copy(current, vectors.stored);
    if (isImex) copy(explicit, vectors.explicit);
    history.lengths = { last: dt, before: history.lengths.last };
    if (!error) return;
    [vectors.last, vectors.before] = [vectors.before, vectors.last];
    copy(u, vectors.last);
  }

  const description = split.implicit.length > 0 ? `${name}, with ${stages.method}` : name;
  return {
    order: 2,
    errorOrder: 2,
    maximumGrowth: MAXIMUM_GROWTH,
    description,
    attempt,
    accept,
    adjoint: () => bdf2Adjoint(context, split, stages),
    ...together({ stages, history }),
  };
}
