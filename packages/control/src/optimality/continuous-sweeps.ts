// Optimise, then discretise: the adjoint equations are a model like any other, run by the same scheme and integrator.
import { blockOf } from "@morphogen/core";
import { fill, scale } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { between, blocksOf, placeBlocks, type Blocks } from "../control/blocks.js";
import type { Plant } from "../control/plant.js";
import { steppingOf } from "../control/stepping.js";
import type { Solution, Sweeps } from "../control/sweeps.js";
import type { Tally } from "../control/tally.js";
import { backwardSystem, type Backward } from "./backward-system.js";
import { marchOf, settle, type March } from "./march.js";

export class ContinuousSweeps implements Sweeps {
  /** The controls follow the adjoint at every level, whatever weight the integrator gives it. */
  readonly durations: readonly number[];
  private readonly costWeights: readonly number[];
  private readonly measures: readonly Float64Array[];
  private readonly marches: Readonly<Record<"forward" | "backward", March>>;
  private readonly state: Vector;
  private readonly adjoint: Vector;
  private readonly slope: Vector;

  private constructor(
    private readonly plant: Plant,
    private readonly backward: Backward,
    private readonly reflect: (t: number) => number,
  ) {
    const { levels, stepping, controlled, initial, stage, fields } = plant;
    const { system } = backward.controlled;
    this.durations = levels.weights(0.5);
    this.costWeights = levels.weights(stepping?.stepper.adjoint?.().endShare ?? 0.5);
    this.measures = fields.map((field) => field.weights());
    [this.state, this.slope] = [controlled.system.size, controlled.whole.size].map((size) =>
      controlled.whole.arena.vector(size),
    );
    this.adjoint = system.arena.vector(system.size);
    this.marches = {
      forward: marchOf(plant, controlled.system, initial, stepping),
      backward: marchOf(
        plant,
        system,
        this.adjoint,
        stepping && steppingOf(stage.context, system, stepping.time, this.adjoint),
      ),
    };
  }

  static async of(plant: Plant): Promise<ContinuousSweeps> {
    const { start = 0, end = 0 } = plant.stage.problem.time ?? {};
    const reflect = (t: number): number => start + end - t;
    return new ContinuousSweeps(plant, await backwardSystem(plant, reflect), reflect);
  }

  async differentiate(tally: Tally): Promise<Solution> {
    const { plant, backward, reflect, state } = this;
    const { times } = plant.levels;
    const states = await this.marches.forward();
    states.forEach((values, level) => {
      state.values.set(values);
      if (this.costWeights[level] > 0) tally.measure("running", times[level], state, this.costWeights[level]);
    });
    tally.measure("terminal", times[times.length - 1], state, 1);

    const adjoints = await this.retreat(states);
    const adjointAt = (t: number): Float64Array => this.interpolate(adjoints, reflect(t));
    times.forEach((t, level) => this.addGradient(tally, t, adjointAt(t), this.durations[level]));
    return {
      adjointsAt: (t): Blocks => blocksOf(backward.controlled.system, adjointAt(t)),
      state: blocksOf(plant.controlled.system, states[0]),
    };
  }

  private async retreat(states: readonly Float64Array[]): Promise<Float64Array[]> {
    const { plant, backward, reflect, state, adjoint } = this;
    const { controlled } = backward;
    controlled.follow((t, whole) => {
      state.values.set(this.interpolate(states, reflect(t)));
      const given = blocksOf(plant.controlled.whole, plant.controlled.join(reflect(t), state).values);
      for (const { name, start } of controlled.whole.blocks)
        if (Object.hasOwn(given, name)) whole.set(given[name], start);
    });
    const [start] = plant.levels.times;
    fill(0, adjoint);
    const ends = backward.terminal.map(
      ([name, end]) => [name, end.at(start, controlled.join(start, adjoint))] as const,
    );
    placeBlocks(controlled.system, Object.fromEntries(ends), adjoint);
    if (ends.length > 0) settle(controlled.system, start, adjoint, plant.stage.context.services);
    return this.marches.backward();
  }

  private addGradient(tally: Tally, t: number, adjoint: Float64Array, duration: number): void {
    const { backward, slope, measures } = this;
    this.adjoint.values.set(adjoint);
    this.plant.fields.forEach(({ block }, k) => {
      const gradient = backward.gradients[k].at(
        this.reflect(t),
        backward.controlled.join(this.reflect(t), this.adjoint),
      );
      blockOf(slope, block).values.set(gradient.map((value, i) => value * measures[k][i]));
    });
    scale(duration, slope);
    tally.spread(t, slope);
  }

  private interpolate(levels: readonly Float64Array[], t: number): Float64Array {
    const { step, share } = this.plant.levels.locate(t);
    return between(levels[step], levels[step + 1] ?? levels[step], share);
  }
}
