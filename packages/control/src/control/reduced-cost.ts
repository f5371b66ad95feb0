import {
  InputError,
  Pauses,
  SolveError,
  type Iterate,
  type Objective,
  type StudyContext,
} from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { ControlField } from "./control-field.js";
import { ControlSpace } from "./control-space.js";
import { ControlledSystem } from "./controlled-system.js";
import { compileCost } from "./cost.js";
import type { ControlOptions } from "./options.js";
import { SteadySweeps } from "./steady-sweeps.js";
import { withSubregionControls } from "./subregions.js";
import { Tally, type Sweeps } from "./tally.js";
import { TimeLevels } from "./time-levels.js";
import { TransientSweeps } from "./transient-sweeps.js";

/** The cost as a function of the controls alone, with its exact gradient. */
export class ReducedCost implements Objective {
  readonly weights: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly levels: TimeLevels;
  readonly sweeps: Sweeps;
  readonly space: ControlSpace;
  readonly pauses: Pauses;
  evaluations = 0;
  private readonly tally: Tally;

  private constructor(
    context: StudyContext,
    readonly controlled: ControlledSystem,
    options: ControlOptions,
  ) {
    const { problem } = context;
    const { time } = problem;
    const { whole, system } = controlled;
    const integrals = compileCost(context, whole, options);
    const fields = problem.model.species
      .filter(({ name }) => Object.hasOwn(options.controls, name))
      .map((species) => new ControlField(problem, whole, species, options.controls[species.name] ?? {}));
    const initial = context.initialState(system);
    // A fault in a report should show before the search.
    context.evaluateReports(system, time?.start ?? 0, initial);
    if (time && controlled.controlsConstraints(time.start, initial)) {
      throw new InputError(
        'A control enters the constraints of this discretisation, which works only in a steady problem. Use "fem".',
        { path: ["discretisation"] },
      );
    }
    this.pauses = new Pauses(context.signal, "Interrupted before the search for the controls began.");
    this.levels = new TimeLevels(time);
    this.sweeps = time
      ? new TransientSweeps(context, system, time, this.levels, this.pauses, options.storedStates)
      : new SteadySweeps(context, system);
    this.space = new ControlSpace(fields, this.levels, this.sweeps.durations);
    ({ weights: this.weights, lower: this.lower, upper: this.upper } = this.space);
    this.tally = new Tally(controlled, this.space, integrals);
  }

  static async of(context: StudyContext, options: ControlOptions): Promise<ReducedCost> {
    const { problem } = context;
    const names = Object.keys(options.controls);
    const model = withSubregionControls(problem, names);
    const whole = await context.discretise(
      model.exchanges.length > problem.model.exchanges.length ? { ...problem, model } : problem,
    );
    return new ReducedCost(context, new ControlledSystem(whole, names, problem.time !== undefined), options);
  }

  /** Leaves the system under these controls. Throws where the model cannot be solved. */
  async solve(point: Float64Array, onAdjoint?: (step: number, adjoint: Vector) => void): Promise<Iterate> {
    const { tally, weights } = this;
    await this.pauses.take();
    this.evaluations++;
    this.controlled.law = this.space.lawOf(point);
    tally.reset();
    await this.sweeps.differentiate(tally, onAdjoint);
    const gradient = tally.derivative.map((slope, i) => slope / weights[i]);
    if (Number.isFinite(tally.cost) && gradient.every(Number.isFinite))
      return { point, cost: tally.cost, gradient };
    throw new SolveError(
      'The cost or its gradient is not finite. Give the controls bounds or an "initial" value at which it is.',
    );
  }

  async evaluate(point: Float64Array): Promise<Iterate | undefined> {
    try {
      return await this.solve(point);
    } catch (error) {
      const isTrialsFault = SolveError.is(error) || error instanceof NumericalError;
      if (!isTrialsFault || this.pauses.interrupted) throw error;
      return undefined;
    }
  }
}
