import { differentiate, evaluator, namesIn, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { ObservationGradient, ReportPoint, ReportValues, System } from "../contracts/index.js";
import { InputError } from "../errors.js";
import type { Measure } from "../resolve/measures.js";
import type { ResolvedProblem } from "../resolve/problem.js";

/** One link of the chain rule: a report by a measure, and that measure by the state. */
interface Link {
  slope(at: ReportPoint): number;
  readonly gradient: ObservationGradient;
}

/** The derivatives of reports by the state. The reports must just have been evaluated on that state. */
export class ReportGradients {
  private readonly chains = new Map<string, readonly Link[]>();
  private readonly measures: readonly Measure[];

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly system: System,
  ) {
    this.measures = problem.plan.measures.map(({ measure }) => measure);
  }

  add(at: ReportPoint, weights: ReportValues, out: Vector): void {
    for (const { name, formula } of this.problem.plan.reports) {
      if (!Object.hasOwn(weights, name)) continue;
      const chain = this.chains.get(name) ?? this.measuresIn(formula).map((by) => this.link(formula, by));
      this.chains.set(name, chain);
      for (const link of chain) link.gradient(at.t, at.u, weights[name] * link.slope(at), out);
    }
  }

  private measuresIn(formula: Expr): Measure[] {
    const names = namesIn(formula);
    return this.measures.filter(({ name }) => names.has(name));
  }

  private link(formula: Expr, { name, source, formulas }: Measure): Link {
    const { model, bindings } = this.problem;
    const isPlain =
      source.kind === "observation" && formulas.every((inner) => this.measuresIn(inner).length === 0);
    const gradient = isPlain ? this.system.fields.observationGradient?.(source.observation) : undefined;
    if (!gradient) {
      throw new InputError(
        "An adjoint can follow only integral, mean, norm and at, none inside another, and only where the discretisation gives their derivatives.",
      );
    }
    const used = this.measuresIn(formula);
    const parameters = Object.entries(model.parameters);
    const names = ["t", ...used.map((measure) => measure.name), ...parameters.map(([key]) => key)];
    const slope = evaluator(differentiate(formula, name), names, bindings.functions);
    return {
      gradient,
      slope: (at) =>
        slope(
          at.t,
          ...used.map(({ latest }) => latest),
          ...parameters.map(([key, value]) =>
            at.parameters && Object.hasOwn(at.parameters, key) ? at.parameters[key] : value,
          ),
        ),
    };
  }
}
