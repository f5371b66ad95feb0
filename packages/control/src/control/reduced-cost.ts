import { SolveError, type Iterate, type Objective, type Pauses } from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import { ContinuousSweeps } from "../optimality/continuous-sweeps.js";
import { ControlSpace } from "./control-space.js";
import type { Plant } from "./plant.js";
import { negligibleCost } from "./rounding.js";
import { SteadyState, SteadySweeps } from "./steady-sweeps.js";
import type { Solution, Sweeps } from "./sweeps.js";
import { Tally } from "./tally.js";
import { TransientSweeps } from "./transient-sweeps.js";

/** A cost of the controls, which the search can evaluate. */
export abstract class ControlCost implements Objective {
  readonly weights: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  evaluations = 0;

  constructor(
    readonly space: ControlSpace,
    readonly pauses: Pauses,
    readonly inexact = false,
  ) {
    ({ weights: this.weights, lower: this.lower, upper: this.upper } = space);
  }

  /** Leaves the system under these controls. Throws where the model cannot be solved. */
  async solve(
    point: Float64Array,
    wanted: readonly number[] = [],
  ): Promise<Iterate & { solution: Solution }> {
    const { weights } = this;
    await this.pauses.take();
    this.evaluations++;
    const { cost, derivative: gradient, solution } = await this.differentiate(point, wanted);
    let sum = cost;
    for (let i = 0; i < gradient.length; i++) sum += gradient[i] /= weights[i];
    if (Number.isFinite(sum)) return { point, cost, gradient, solution };
    throw new SolveError(
      'The cost or its gradient is not finite. Give the controls bounds or an "initial" value at which it is.',
    );
  }

  async evaluate(point: Float64Array): Promise<Iterate | undefined> {
    try {
      const { cost, gradient } = await this.solve(point);
      return { point, cost, gradient };
    } catch (error) {
      const isTrialsFault = SolveError.is(error) || error instanceof NumericalError;
      if (!isTrialsFault || this.pauses.interrupted) throw error;
      return undefined;
    }
  }

  /** A change of the cost that is lost in the rounding of the state. */
  abstract negligible(): number;

  abstract differentiate(point: Float64Array, wanted: readonly number[]): Promise<Derivative>;
}

export interface Derivative {
  readonly cost: number;
  /** By each entry of the point, as a new array. */
  readonly derivative: Float64Array;
  readonly solution: Solution;
}

function discreteSweeps({
  stage,
  controlled: { system },
  stepping,
  levels,
  initial,
  pauses,
  multipliers,
}: Plant): Sweeps {
  const { storedStates } = stage.options;
  if (stepping)
    return new TransientSweeps(stepping, levels, { system, initial, pauses, storedStates, multipliers });
  return new SteadySweeps(new SteadyState(stage.context, system, initial), () => multipliers(0));
}

/** The cost as a function of the controls alone: the state follows from them. */
export class ReducedCost extends ControlCost {
  private readonly tally: Tally;

  private constructor(
    readonly plant: Plant,
    private readonly sweeps: Sweeps,
  ) {
    super(
      new ControlSpace(plant.fields, plant.levels, sweeps.durations),
      plant.pauses,
      sweeps instanceof ContinuousSweeps,
    );
    this.tally = new Tally(plant.controlled, this.space, plant.integrals);
  }

  static async of(plant: Plant): Promise<ReducedCost> {
    const isContinuous = plant.stage.options.gradient === "continuous";
    return new ReducedCost(plant, isContinuous ? await ContinuousSweeps.of(plant) : discreteSweeps(plant));
  }

  negligible(): number {
    const { controlled, integrals, initial, levels } = this.plant;
    const u = controlled.system.arena.vector(initial.length);
    const span = levels.weights(0).reduce((sum, length) => sum + length);
    const costAt = (state: Float64Array): number => {
      u.values.set(state);
      const whole = controlled.join(levels.times[0], u);
      return integrals.reduce(
        (sum, { when, value }) => sum + (when === "running" ? span : 1) * value(levels.times[0], whole),
        0,
      );
    };
    return negligibleCost(costAt, initial.values.slice());
  }

  async differentiate(point: Float64Array, wanted: readonly number[]): Promise<Derivative> {
    const { tally } = this;
    this.plant.controlled.follow(this.space.lawOf(point));
    tally.reset();
    const solution = await this.sweeps.differentiate(tally, wanted);
    return { ...tally.total(), solution };
  }
}
