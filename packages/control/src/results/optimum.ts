import type { Run, System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { blocksOf, type Blocks } from "../control/blocks.js";
import type { Descent } from "../control/by-sweeps.js";
import type { Plant } from "../control/plant.js";
import type { Solution } from "../control/sweeps.js";
import type { Presentation } from "./presentation.js";

type TimedState = readonly [t: number, u: Vector];

/** The state, the controls and the adjoints, as reports and pictures see them. */
export interface Shown {
  readonly system: System;
  /** At some times, in ascending order. */
  readonly states: (times: readonly number[]) => AsyncIterable<TimedState> | Iterable<TimedState>;
}

/** What a method has found on one mesh. */
export interface Optimum extends Descent, Shown {
  /** The solved equations of the states and the adjoints, where the method has made a system of them. */
  readonly coupled?: Coupled;
}

export interface Coupled {
  readonly problem: Pick<Plant["stage"]["problem"], "model" | "bindings" | "domain">;
  readonly system: System;
  readonly u: Vector;
}

/** After an interruption a run still takes one slice of steps at each call, and only then throws. */
async function advanceRegardless(run: Run, to: number, signal?: AbortSignal): Promise<void> {
  for (;;) {
    const before = run.t;
    try {
      return await run.advance(to);
    } catch (error) {
      if (!signal?.aborted || run.t === before) throw error;
    }
  }
}

/** In time the plant is run once more, under its present controls, so that diagnostics see its steps. */
export function optimumOf(
  { stage: { context, problem }, controlled, stepping }: Plant,
  presentation: Presentation,
  solution: Solution,
  controlsAt: (t: number) => Blocks,
): Shown {
  const compose = (t: number, state: Blocks = {}): Vector =>
    presentation.compose(t, { ...state, ...controlsAt(t), ...solution.adjointsAt(t) });
  if (!stepping) return presentation.showing(() => compose(0, solution.state));

  const { fields } = presentation.system;
  const onState =
    <Result>(use: (t: number, all: Vector) => Result) =>
    (t: number, u: Vector): Result =>
      use(t, compose(t, blocksOf(controlled.system, u.values)));
  const system: System = {
    ...controlled.system,
    fields: {
      ...controlled.system.fields,
      observe: (observation) => onState(fields.observe(observation)),
      display: onState((t, all) => fields.display(t, all)),
    },
  };
  return {
    system,
    async *states(times) {
      const run = context.start(system, { ...problem, time: stepping.time }, { quiet: true });
      for (const t of times) {
        await advanceRegardless(run, t, context.signal);
        yield [t, run.stateAt(t)];
      }
    },
  };
}
