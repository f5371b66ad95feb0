import type { Model, Problem, Run, Step, StudyContext } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { CompiledCost } from "./terms.js";

/** It must be asked for times in ascending order. */
export type StateAt = (t: number) => Promise<Vector>;

/** Whether a run keeps nothing of an earlier trial when it is rewound. The automatic method remembers its choices. */
function rewindsCleanly({ time }: Problem, { capabilities }: CompiledCost["system"]): boolean {
  return time?.step !== undefined && time.integrator.contribution.name !== "auto" && !capabilities.stepHooks;
}

/** Runs one system again and again, at whatever parameters it has. Only the first run may warn. */
export class Trials {
  private isFirst = true;
  /** Setting up the solvers can take longer than a short run. */
  private kept?: Run;
  /** The same in every trial, and slow to sample from a file. */
  private target?: Vector;
  private onStep?: (step: Step) => void;

  constructor(
    private readonly context: StudyContext,
    private readonly subject: CompiledCost,
  ) {}

  /** @param parameters Those that the system has, which say when its switches fall. */
  async run<Result>(
    parameters: Model["parameters"],
    use: (stateAt: StateAt) => Promise<Result>,
    onStep?: (step: Step) => void,
  ): Promise<Result> {
    const { context } = this;
    const { problem, system, startsFromTargets } = this.subject;
    const quiet = !this.isFirst;
    [this.isFirst, this.onStep] = [false, onStep];
    const initial = this.target ?? context.initialState(system);
    if (startsFromTargets) this.target = initial;
    let run: Run | undefined;
    try {
      if (!problem.time) {
        await context.services.steadySolver.solve(context, system, 0, initial);
        return await use(() => Promise.resolve(initial));
      }
      this.kept?.rewind(initial);
      const current = (run =
        this.kept ??
        context.start(
          system,
          { ...problem, model: { ...problem.model, parameters } },
          { initial, quiet, onStep: (step) => this.onStep?.(step) },
        ));
      if (quiet && rewindsCleanly(problem, system)) this.kept = run;
      return await use(async (t) => {
        await current.advance(t);
        return current.stateAt(Math.min(t, current.t));
      });
    } finally {
      if (run !== this.kept) run?.dispose();
      if (!startsFromTargets) initial.arena.release(initial);
    }
  }
}
