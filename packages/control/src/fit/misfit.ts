import {
  InputError,
  Pauses,
  SolveError,
  type CostRecord,
  type CostSample,
  type ReportValues,
  type Step,
  type StudyContext,
} from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { dotProduct } from "./normal-equations.js";
import { compileCost, type CompiledCost, type CostPlan, type FitTerm } from "./terms.js";
import { Trials, type StateAt } from "./trials.js";
import { valuesAt, type Point, type Unknown } from "./unknowns.js";

type Parameters = CostSample["parameters"];

export interface Evaluation {
  readonly cost: number;
  readonly residuals: readonly number[];
  /** The part of the cost that is no sum of squares. */
  readonly integrals: number;
  /** The residuals that are not a penalty. */
  readonly measured: readonly number[];
  /** One for each term. */
  readonly records: readonly CostRecord[];
}

/** A term wants the state at its time number `index`. */
export interface Appointment {
  readonly t: number;
  readonly term: FitTerm;
  readonly index: number;
}

/** The cost as a function of the unknowns. One system serves every trial. */
export class Misfit {
  runs = 0;
  /** Why the last trial that failed did so. */
  lastFailure = "";
  /** The lowest cost of any trial, for a search that is interrupted. */
  lowest?: { readonly cost: number; readonly point: Point };
  /** Where the present search set out. Without one, as in a scan, each point is its own origin. */
  origin?: Point;
  /** From 0 to 1, for the progress bar. */
  done = 0;
  /** In the order of the times. */
  readonly agenda: readonly Appointment[];
  readonly pauses: Pauses;
  private readonly trials: Trials;

  private constructor(
    readonly context: StudyContext,
    readonly cost: CompiledCost,
    readonly unknowns: readonly Unknown[],
  ) {
    this.agenda = cost.terms
      .flatMap((term) => term.times.map((t, index) => ({ t, term, index })))
      .sort((a, b) => a.t - b.t);
    this.trials = new Trials(context, cost);
    this.pauses = new Pauses(context.signal, "Interrupted.");
  }

  static async of(
    context: StudyContext,
    plan: Omit<CostPlan, "unknowns">,
    unknowns: readonly Unknown[],
  ): Promise<Misfit> {
    const names = unknowns.map(({ name }) => name);
    const cost = await compileCost(context, { ...plan, unknowns: names });
    for (const name of names.filter((one) => cost.problem.fixedInReports.has(one))) {
      throw new InputError(
        `"${name}" is built into a coordinate of at, so this study cannot vary it. Observe an integral with a narrow weight instead.`,
        { path: ["study", "unknowns", name] },
      );
    }
    return new Misfit(context, cost, unknowns);
  }

  /** Sets the system to a point, and returns what a sample must know of that. */
  moveTo(point: Point): Pick<CostSample, "parameters" | "origin"> {
    const all = (at: Point): Parameters => ({
      ...this.cost.problem.model.parameters,
      ...valuesAt(this.unknowns, at),
    });
    const parameters = all(point);
    this.cost.system.setParameters(parameters);
    return { parameters, origin: all(this.origin ?? point) };
  }

  observe({ t, term }: Appointment, u: Vector, parameters: Parameters): ReportValues {
    if (term.reports.length === 0) return {};
    const reports = this.context.evaluateReports(this.cost.system, t, u, parameters);
    return Object.fromEntries(term.reports.map(([own, report]) => [own, reports[report]]));
  }

  evaluate(point: Point, onStep?: (step: Step) => void): Promise<Evaluation | undefined> {
    return this.attempt(
      async () => {
        this.context.services.progress.update(this.done, `${this.runs} runs`);
        const setting = this.moveTo(point);
        this.runs++;
        const evaluation = await this.trials.run(
          setting.parameters,
          (stateAt) => this.collect(setting, stateAt),
          onStep,
        );
        const { cost } = evaluation;
        if (!Number.isFinite(cost)) throw new SolveError("What is observed is not finite.");
        if (!this.lowest || cost < this.lowest.cost) this.lowest = { cost, point };
        return evaluation;
      },
      { refusalsStand: this.isAtFilesValues(point) },
    );
  }

  /** Work that fails gives nothing. So does work that is refused, unless the refusal must be a fault of the file. */
  async attempt<Result>(
    work: () => Promise<Result>,
    { refusalsStand }: { readonly refusalsStand: boolean },
  ): Promise<Result | undefined> {
    await this.pauses.take();
    try {
      return await work();
    } catch (error) {
      const isTrialsFault =
        SolveError.is(error) || error instanceof NumericalError || (InputError.is(error) && !refusalsStand);
      if (!isTrialsFault || this.pauses.interrupted) throw error;
      this.lastFailure = error.message;
      return undefined;
    }
  }

  private isAtFilesValues(point: Point): boolean {
    return this.runs === 0 && this.unknowns.every(({ start }, i) => point[i] === start);
  }

  private async collect(setting: ReturnType<Misfit["moveTo"]>, stateAt: StateAt): Promise<Evaluation> {
    const { terms } = this.cost;
    const seen = terms.map(() => ({ observed: [] as ReportValues[], residuals: [] as number[] }));
    let integrals = 0;
    for (const appointment of this.agenda) {
      const { t, term, index } = appointment;
      const u = await stateAt(t);
      const observed = this.observe(appointment, u, setting.parameters);
      const record = seen[terms.indexOf(term)];
      record.observed.push(observed);
      const found = term.residuals?.({ t, u, observed, ...setting }, index) ?? [];
      for (let i = 0; i < found.length; i++) record.residuals.push(found[i]);
      if (term.integral) integrals += term.integral.weights[index] * term.integral.value(t, u);
    }
    const records = seen.map(({ observed, residuals }, index) => ({
      observed,
      residuals: residuals.concat(Array.from(terms[index].overall?.(observed) ?? [])),
    }));
    const joined = (chosen: readonly CostRecord[]): number[] =>
      ([] as number[]).concat(...chosen.map((one) => one.residuals));
    const residuals = joined(records);
    const measured = joined(records.filter((_, index) => !terms[index].penalty));
    return { cost: dotProduct(residuals, residuals) + integrals, residuals, integrals, measured, records };
  }
}
