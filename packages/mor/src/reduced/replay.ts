import { InputError, type ReducedSystem, type Term } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { denseMatrix } from "./operators.js";

/** The states of a run at every step, outside the arena. */
export class Trajectory {
  private readonly times: number[] = [];
  private readonly states: Float64Array[] = [];
  private cursor = 0;

  add(t: number, state: Vector): void {
    this.times.push(t);
    this.states.push(state.values.slice());
  }

  /** Between two steps it is a straight line. */
  at(t: number, out: Vector): void {
    const { times, states } = this;
    while (this.cursor > 0 && times[this.cursor] > t) this.cursor--;
    while (this.cursor < times.length - 2 && times[this.cursor + 1] < t) this.cursor++;
    const [before, after, values] = [states[this.cursor], states[this.cursor + 1], out.values];
    const share = (t - times[this.cursor]) / (times[this.cursor + 1] - times[this.cursor]);
    for (let row = 0; row < values.length; row++)
      values[row] = before[row] + share * (after[row] - before[row]);
  }
}

/**
 * The corrected model of Alla, Monti and Sgura (2022). Its correction cancels every term in its own state, and leaves the
 * leading rows of a larger model's terms along that model's run. So it repeats the run, and predicts nothing.
 */
export function replaySystem(
  small: ReducedSystem,
  large: ReducedSystem,
  trajectory: Trajectory,
  name: string,
): ReducedSystem {
  const { arena } = small;
  const [state, value] = [arena.vector(large.size), arena.vector(large.size)];
  const nothing = denseMatrix(arena, small.size);
  const terms = large.terms.map((term): Term => ({
    tag: term.tag,
    linear: true,
    timeDependent: true,
    constantJacobian: true,
    accumulate(t, _, factor, out) {
      trajectory.at(t, state);
      value.values.fill(0);
      term.accumulate(t, state, factor, value);
      const [from, to] = [value.values, out.values];
      small.blocks.forEach(({ start, size }, block) => {
        for (let mode = 0; mode < size; mode++) to[start + mode] += from[large.blocks[block].start + mode];
      });
    },
    jacobian: () => nothing,
  }));
  return {
    ...small,
    terms,
    description: `${name}, a replay: ${small.description}`,
    setParameters() {
      throw new InputError(
        `"${name}" only replays its training run. For other parameters use "pod" or "pod-deim".`,
      );
    },
  };
}
