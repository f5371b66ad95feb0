import type { Vector } from "@morphogen/wasm";
import type { Logger, Poles, ReportPoint, ReportValues, Step, System } from "../contracts/index.js";
import { InputError, SolveError } from "../errors.js";
import { brief } from "../names.js";
import type { ResolvedProblem } from "../resolve/problem.js";
import { nonFiniteBlocks } from "../system/blocks.js";
import { DiffusivityGuard } from "./diffusivity-guard.js";
import { poleFinder } from "./poles.js";
import { ReportGradients } from "./report-gradients.js";
import { Reporter } from "./reporter.js";

/** What follows the states of one system: the checks that they are sound, and their reports. */
export class Watch {
  readonly guard: DiffusivityGuard;
  private reports?: Reporter;
  private gradients?: ReportGradients;
  private findPoles?: (t: number, start: Vector) => Poles;
  /** As seen from the start of the latest run. */
  private poles?: Poles;

  constructor(
    private readonly system: System,
    readonly problem: ResolvedProblem,
    logger: Logger,
  ) {
    this.guard = new DiffusivityGuard(problem, system, logger);
  }

  /** Made on first use, since the reports need not fit a system that a study derives for itself. */
  reporter(): Reporter {
    return (this.reports ??= new Reporter(this.problem, this.system));
  }

  initialState(): Vector {
    const { system } = this;
    const start = this.problem.time?.start ?? 0;
    const state = system.arena.vector(system.size);
    system.initial(start, state);
    const [name] = nonFiniteBlocks(system, state);
    if (name !== undefined) {
      const message = `The initial value of ${name} is not finite everywhere. Look for a division by zero, or a root or logarithm of a negative number.`;
      throw new InputError(message, { path: ["species", name, "initial"], offset: 0 });
    }
    this.guard.checkStart(start, state);
    return state;
  }

  polesAround(t: number, u: Vector): Poles {
    return (this.findPoles ??= poleFinder(this.problem.model, this.system))(t, u);
  }

  begin(t: number, initial: Vector): void {
    this.poles = this.polesAround(t, initial);
  }

  /** Poles are looked for only here, since a state that has passed one runs away on the far side. */
  checkOutput(t: number, u: Vector): void {
    this.guard.check(t, u);
    const denominator = this.poles?.passed(t, u);
    if (denominator === undefined) return;
    throw new SolveError(
      `By t = ${brief(t)} the denominator ${denominator} has changed its sign, so the run has jumped over a pole of a rate. ` +
        "Use shorter steps or a finer mesh, or keep the species in it from undershooting, as with max(…, 0).",
    );
  }

  accept(step: Step): void {
    this.guard.check(step.t + step.dt, step.next);
    this.reports?.accept(step);
  }

  addReportGradient(at: ReportPoint, weights: ReportValues, out: Vector): void {
    this.reporter().evaluate(at.t, at.u, at.parameters);
    (this.gradients ??= new ReportGradients(this.problem, this.system)).add(at, weights, out);
  }
}
