import {
  blockNorms,
  blockOf,
  evaluateTerms,
  roundingLevels,
  type Restartable,
  type Step,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import { axpy, combine, copy, fill, scale, sumInto } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { hasConstraints, together, type Split } from "../split.js";
import { stageSolver, type StageSolver } from "../stage/index.js";
import { stored } from "../stored.js";
import { entryOf, type AdditiveTableau, type Tableau } from "../tableaux/tableau.js";

type Weights = (tableau: Tableau, stage: number) => number;

/** Some terms, their tableau, and their value at each stage that is used again. */
interface Part {
  readonly tableau: Tableau;
  readonly terms: readonly Term[];
  readonly slopes: readonly (Vector | undefined)[];
}

/** Every explicit, diagonally implicit and IMEX Runge–Kutta method: the tableaux are its only difference. */
export class AdditiveRungeKutta {
  readonly order: number;
  readonly errorOrder?: number;
  readonly stages: StageSolver;
  readonly history: Restartable;
  readonly storage: StageSolver;
  readonly parts: readonly Part[];
  readonly implicit?: Part;
  private readonly c: readonly number[];
  /** Whether the last stage is already the result. */
  readonly endsOnStage: boolean;
  private readonly rhs: Vector;
  private readonly scratch: readonly Vector[];

  constructor(
    private readonly context: StepperContext,
    tableau: AdditiveTableau,
    split: Split,
  ) {
    const { arena, system, time } = context;
    const any = tableau.implicit ?? tableau.explicit;
    if (!any) throw new Error("An additive method needs at least one tableau");
    const last = any.b.length - 1;
    const estimates = any.embedded !== undefined && time.step === undefined;
    const present = [
      { tableau: tableau.explicit, terms: split.explicit },
      { tableau: tableau.implicit, terms: split.implicit },
    ].flatMap(({ tableau: own, terms }) => (own && terms.length > 0 ? [{ tableau: own, terms }] : []));

    this.order = any.order;
    this.errorOrder = any.embedded && any.order - 1;
    this.c = any.c;
    this.endsOnStage =
      last > 0 &&
      present.every(({ tableau: own }) => own.b.every((weight, j) => weight === entryOf(own, last, j)));
    this.parts = present.map(({ tableau: own, terms }) => {
      const isUsed = (j: number): boolean =>
        own.b.some((_, i) => i > j && entryOf(own, i, j) !== 0) ||
        (!this.endsOnStage && own.b[j] !== 0) ||
        (estimates && own.b[j] !== own.embedded?.[j]);
      return {
        tableau: own,
        terms,
        slopes: own.b.map((_, j) => (isUsed(j) ? arena.vector(system.size) : undefined)),
      };
    });
    this.implicit = this.parts.find(({ terms }) => terms === split.implicit);
    this.storage = stageSolver(context, []);
    this.stages = this.implicit
      ? stageSolver(context, split.implicit, any.embedded !== undefined)
      : this.storage;
    this.history = together(
      this.implicit ? { storage: this.storage, stages: this.stages } : { storage: this.storage },
    );
    this.rhs = arena.vector(system.size);
    this.scratch = [0, 1].map(() => arena.vector(system.storage.identity ? 0 : system.size));
  }

  /** The γ of the last stage, for a step of this length. */
  lastGamma(dt: number): number {
    return this.gammaOf(this.c.length - 1, dt);
  }

  attempt(step: Step): void {
    const { t, u, error } = step;
    const base = stored(this.context.system, t, u, this.scratch[0]);
    for (let stage = 0; stage < this.c.length; stage++) this.takeStage(step, stage, base);
    if (!this.endsOnStage) this.finish(step, base);
    if (error) this.estimate(step, error);
  }

  /** Finds the first stages of a step again, as many as `values` has room for. */
  stageValues({ t, dt, u }: Step, values: readonly Vector[]): void {
    copy(u, values[0]);
    if (values.length === 1 && this.gammaOf(0, dt) === 0) return;
    const base = stored(this.context.system, t, u, this.scratch[0]);
    values.forEach((next, stage) => {
      if (stage > 0) copy(values[stage - 1], next);
      this.takeStage({ t, dt, u, next }, stage, base);
    });
  }

  private estimate({ t, dt, next }: Step, error: Vector): void {
    fill(0, error);
    this.sum(error, error, dt, ({ b, embedded = b }, j) => b[j] - embedded[j]);
    // The implicit solve takes stiff components out of the estimate, as it does out of the solution.
    const filter = (vector: Vector): void =>
      this.stages.applyInverse(t + dt, this.lastGamma(dt), next, vector, vector);
    filter(error);

    const { system } = this.context;
    const reactions = system.terms.filter(({ tag }) => tag === "reaction");
    const rounding = roundingLevels(system, reactions, t + dt, next, (change) => {
      scale(dt, change);
      filter(change);
    });
    if (rounding.every((level) => level === 0)) return;
    blockNorms(system, error).forEach((norm, block) => {
      if (norm <= rounding[block]) fill(0, blockOf(error, system.blocks[block]));
    });
  }

  gammaOf(stage: number, dt: number): number {
    return this.implicit ? dt * entryOf(this.implicit.tableau, stage, stage) : 0;
  }

  /** Leaves the stage's value in `next`, unless that is `u`. */
  private takeStage({ t: start, dt, u, next }: Step, stage: number, base: Vector): void {
    const { system } = this.context;
    const t = start + this.c[stage] * dt;
    const gamma = this.gammaOf(stage, dt);
    const isStart = stage === 0 && gamma === 0;
    if (!isStart) {
      const direct = gamma === 0 && system.storage.identity;
      this.sum(direct ? next : this.rhs, base, dt, (tableau, j) =>
        j < stage ? entryOf(tableau, stage, j) : 0,
      );
      const equations = { t, gamma, rhs: this.rhs, origin: u, guess: stage <= 1 ? u : next };
      if (!direct) (gamma === 0 ? this.storage : this.stages).solve(equations, next);
    }
    for (const part of this.parts) {
      const slope = part.slopes[stage];
      if (!slope) continue;
      // Evaluating a stiff term again would magnify what the solve left over; its equation gives it exactly.
      if (part === this.implicit && gamma !== 0)
        combine(1 / gamma, stored(system, t, next, this.scratch[1]), -1 / gamma, this.rhs, slope);
      else evaluateTerms(system, t, isStart ? u : next, slope, part.terms);
    }
  }

  private finish({ t, dt, u, next }: Step, base: Vector): void {
    const { system } = this.context;
    if (!this.implicit) {
      this.sum(this.rhs, base, dt, ({ b }, j) => b[j]);
      this.storage.solve({ t: t + dt, gamma: 0, rhs: this.rhs, origin: u, guess: u }, next);
      return;
    }
    // Adding only what the last stage lacks avoids summing large implicit slopes that cancel.
    const missing: Weights = (tableau, j) => tableau.b[j] - entryOf(tableau, this.c.length - 1, j);
    if (system.storage.identity) return this.sum(next, next, dt, missing);
    if (hasConstraints(system)) {
      // S cannot be inverted, so the implicit solve spreads the remainder. That costs one order at most.
      fill(0, this.rhs);
      this.sum(this.rhs, this.rhs, dt, missing);
      this.stages.applyInverse(t + dt, this.lastGamma(dt), next, this.rhs, this.rhs);
      return axpy(1, this.rhs, next);
    }
    this.sum(this.rhs, stored(system, t + dt, next, this.scratch[1]), dt, missing);
    this.storage.solve({ t: t + dt, gamma: 0, rhs: this.rhs, origin: u, guess: next }, next);
  }

  private sum(out: Vector, base: Vector, dt: number, weights: Weights): void {
    const terms: [number, Vector][] = [];
    for (const { tableau, slopes } of this.parts) {
      slopes.forEach((slope, j) => slope && terms.push([dt * weights(tableau, j), slope]));
    }
    sumInto(out, base, terms);
  }
}
