import {
  InputError,
  SolveError,
  type CostTerm,
  type Problem,
  type ReportValues,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { FitOptions } from "./options.js";

type Parameters = Readonly<Record<string, number>>;

export interface Evaluation {
  readonly residuals: readonly number[];
  /** How many of the residuals are measurements, and the sum of their squares. */
  readonly data: { readonly count: number; readonly squares: number };
  /** For each term, what it observed at each of its times. */
  readonly observed: readonly (readonly ReportValues[])[];
}

/** The residuals of all cost terms as a function of the parameters. One system serves every trial. */
export class Misfit {
  runs = 0;
  /** Why the last trial that failed did so. */
  lastFailure = "";
  /** Which term wants which of its times, in the order of the times. */
  private readonly agenda: readonly { readonly t: number; readonly term: number; readonly index: number }[];

  private constructor(
    private readonly context: StudyContext,
    private readonly problem: Problem,
    private readonly system: System,
    readonly terms: readonly CostTerm[],
  ) {
    this.agenda = terms
      .flatMap(({ times }, term) => times.map((t, index) => ({ t, term, index })))
      .sort((a, b) => a.t - b.t);
  }

  static async of(context: StudyContext, options: FitOptions): Promise<Misfit> {
    const choices = options.cost.map((slot, index) =>
      context.choose("costFunctionals", slot, ["cost", index]),
    );
    const observed = choices.flatMap(({ contribution, options: own }, term) =>
      Object.entries(contribution.observes?.(own) ?? {}).map(
        ([name, formula]) => [`${term} ${name}`, formula] as const,
      ),
    );
    // The observed formulas are resolved as reports are, and a fault in one belongs to its term.
    const problem = await context
      .vary({ report: Object.fromEntries(observed), expect: null, study: null })
      .catch((error: unknown) => {
        if (!InputError.is(error) || error.details.path?.[0] !== "report") throw error;
        const [, term, name] = /^(\d+) (.*)$/s.exec(String(error.details.path[1])) ?? [];
        throw new InputError(error.message, {
          ...error.details,
          path: ["study", "cost", Number(term), "observe", name],
        });
      });
    const system = await context.discretise(problem);
    const terms: CostTerm[] = [];
    for (const [index, { contribution, options: own }] of choices.entries()) {
      const slot = context.problem.contextAt(["study", "cost", index]);
      terms.push(
        await contribution.create({ ...slot, problem, system, unknowns: Object.keys(options.unknowns) }, own),
      );
    }
    return new Misfit(context, problem, system, terms);
  }

  /** A run that fails, or that the model refuses, gives nothing. */
  async evaluate(values: Parameters): Promise<Evaluation | undefined> {
    try {
      const evaluation = await this.run({ ...this.problem.model.parameters, ...values });
      if (evaluation.residuals.every(Number.isFinite)) return evaluation;
      this.lastFailure = "What is observed is not finite.";
    } catch (error) {
      const isTrialsFault =
        SolveError.is(error) || error instanceof NumericalError || (InputError.is(error) && this.runs > 1);
      if (!isTrialsFault || this.context.signal?.aborted) throw error;
      this.lastFailure = error.message;
    }
    return undefined;
  }

  private async run(parameters: Parameters): Promise<Evaluation> {
    const { context, system, problem } = this;
    system.setParameters(parameters);
    const quiet = this.runs++ > 0;
    if (!problem.time) {
      const u = context.initialState(system);
      try {
        await context.services.steadySolver.solve(context, system, 0, u);
        return await this.collect(parameters, () => Promise.resolve(u));
      } finally {
        u.arena.release(u);
      }
    }
    const run = context.start(system, problem, { quiet });
    try {
      return await this.collect(parameters, async (t) => {
        await run.advance(t);
        return run.stateAt(Math.min(t, run.t));
      });
    } finally {
      run.dispose();
    }
  }

  private async collect(
    parameters: Parameters,
    stateAt: (t: number) => Promise<Vector>,
  ): Promise<Evaluation> {
    const residuals: number[] = [];
    const observed = this.terms.map((): ReportValues[] => []);
    const data = { count: 0, squares: 0 };
    for (const { t, term, index } of this.agenda) {
      const u = await stateAt(t);
      const reports = Object.entries(this.context.evaluateReports(this.system, t, u, parameters));
      const own = Object.fromEntries(
        reports.flatMap(([name, value]) =>
          name.startsWith(`${term} `) ? [[name.slice(`${term} `.length), value]] : [],
        ),
      );
      observed[term].push(own);
      for (const residual of Array.from(
        this.terms[term].residuals({ t, u, observed: own, parameters }, index),
      )) {
        residuals.push(residual);
        if (this.terms[term].penalty) continue;
        data.count++;
        data.squares += residual * residual;
      }
    }
    return { residuals, observed, data };
  }
}
