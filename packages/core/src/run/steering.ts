import { add, namesIn, type Expr } from "@morphogen/expr";
import { axpy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { FreeParameter, LiveRun, Pilot, System } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { formulasOf } from "../features.js";
import { didYouMean } from "../names.js";
import type { ResolvedProblem } from "../resolve/problem.js";
import { nonFiniteBlocks } from "../system/blocks.js";
import { breakpointsOf } from "./breakpoints.js";
import type { DiffusivityGuard } from "./diffusivity-guard.js";
import type { Recorder } from "./recorder.js";
import type { Leg } from "./simulation.js";
import type { TimeRun } from "./time-run.js";

export const ALTERED =
  "This run was changed or continued by hand, so its model file alone does not repeat it.";

export function freeParameters(problem: ResolvedProblem): FreeParameter[] {
  const { model, parameterKeys, builtIn, adapt } = problem;
  const inEquations = namesIn(...formulasOf(model));
  const atStart = namesIn(...model.species.map(({ initial }) => initial));
  return Object.entries(model.parameters).map(([name, value]) => ({
    name,
    value,
    key: parameterKeys[name],
    // Each new mesh is made from the model file again.
    live: !adapt && !builtIn.has(name) && (inEquations.has(name) || !atStart.has(name)),
  }));
}

interface SteeringParts {
  readonly pilot: Pilot;
  readonly problem: ResolvedProblem;
  readonly recorder: Recorder;
  guardOf(system: System): DiffusivityGuard;
}

/** Stands between a pilot and the run loop, and keeps the run sound whatever the pilot asks. */
export class Steering {
  readonly pilot: Pilot;
  /** The parameters that the pilot has set. */
  parameters: Readonly<Record<string, number>> = {};
  /** The run no longer follows from its model file, so neither `expect` nor a checkpoint would mean anything. */
  altered = false;

  constructor(private readonly parts: SteeringParts) {
    this.pilot = parts.pilot;
  }

  initialState(system: System): Vector | undefined {
    const { initial } = this.pilot;
    if (!initial) return undefined;
    if (this.parts.problem.adapt || initial.length !== system.size)
      throw new InputError("A run can go on from an earlier one only on the same mesh and scheme.");
    this.altered = true;
    return system.arena.vectorOf(initial);
  }

  view({ run, reporter }: Leg): LiveRun {
    return {
      t: run.t,
      steps: run.steps,
      series: this.parts.recorder.series,
      pieces: () => run.system.fields.display(run.t, run.state),
      reports: () => reporter.evaluate(run.t, run.state, this.parameters),
      state: () => run.state.values.slice(),
      setParameters: (values) => this.setParameters(run, values),
      add: (species, amount) => this.add(run, species, amount),
    };
  }

  private setParameters(run: TimeRun, values: Readonly<Record<string, number>>): void {
    const { problem } = this.parts;
    const live = freeParameters(problem).flatMap(({ name, live }) => (live ? [name] : []));
    for (const [name, value] of Object.entries(values)) {
      if (!live.includes(name))
        throw new InputError(`"${name}" cannot change during a run.${didYouMean(name, live)}`);
      if (!Number.isFinite(value)) throw new InputError(`${name} must be a finite number.`);
    }
    const before = { ...problem.model.parameters, ...this.parameters };
    run.system.setParameters(values);
    try {
      this.parts.guardOf(run.system).checkStart(run.t, run.state);
    } catch (error) {
      run.system.setParameters(before);
      throw error;
    } finally {
      run.disturbed();
    }
    this.parameters = { ...this.parameters, ...values };
    if (run.time.step === undefined) {
      const model = { ...problem.model, parameters: { ...before, ...values } };
      run.setBreakpoints(breakpointsOf(model, problem.bindings, run.time));
    }
    this.altered = true;
  }

  private add(run: TimeRun, name: string, amount: Expr): void {
    const { species, transport } = this.parts.problem.model;
    const { system, time } = run;
    const initial = Object.fromEntries(species.map((one) => [one.name, one.initial]));
    if (!Object.hasOwn(initial, name))
      throw new InputError(`"${name}" is not a species.${didYouMean(name, Object.keys(initial))}`);
    if (transport?.mixture)
      throw new InputError("The species of a mixture add up to one, so nothing can be added to one of them.");
    system.arena.withScratch((arena) => {
      // Unknowns need not be values at points, and fixed boundary values enter them. A difference suits every scheme.
      const [base, changed] = [arena.vector(system.size), arena.vector(system.size)];
      system.fields.represent(initial, time.start, base);
      system.fields.represent({ ...initial, [name]: add(initial[name], amount) }, time.start, changed);
      axpy(-1, base, changed);
      axpy(1, run.state, changed);
      if (nonFiniteBlocks(system, changed).length > 0)
        throw new InputError(`This would leave ${name} without a finite value.`);
      this.parts.guardOf(system).checkStart(run.t, changed);
      run.state.values.set(changed.values);
    });
    run.disturbed();
    this.altered = true;
  }
}
