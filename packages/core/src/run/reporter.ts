import { evaluator, namesIn } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Probe, ReportValues, Snapshot, Step, System } from "../contracts/index.js";
import { hashFormula } from "../hash.js";
import type { Measure, MeasureSource } from "../resolve/measures.js";
import type { ResolvedProblem } from "../resolve/problem.js";
import { atKeySync } from "../source/format-error.js";

/** Evaluates a problem's reports on one system. */
export class Reporter {
  private readonly probes: readonly { measure: Measure; probe?: Probe }[];
  private readonly formulas: readonly ((t: number, given: ReportValues) => number)[];

  constructor(
    private readonly problem: ResolvedProblem,
    system: System,
  ) {
    const { plan, model, domain, bindings } = problem;
    const probeFor = (source: MeasureSource): Probe | undefined => {
      if (source.kind === "observation") return { value: system.fields.observe(source.observation) };
      return source.kind === "diagnostic"
        ? source.diagnostic.create({ system, model, bindings, domain }, source.args)
        : undefined;
    };
    this.probes = plan.measures.map(({ measure, path }) => ({
      measure,
      probe: atKeySync(path, () => probeFor(measure.source)),
    }));
    this.formulas = plan.reports.map(({ formula }) => {
      const names = namesIn(formula);
      const used = plan.measures.map(({ measure }) => measure).filter(({ name }) => names.has(name));
      const parameters = Object.entries(model.parameters).filter(([name]) => names.has(name));
      const compute = evaluator(
        formula,
        ["t", ...used.map(({ name }) => name), ...parameters.map(([name]) => name)],
        bindings.functions,
      );
      return (t, given) =>
        compute(
          t,
          ...used.map(({ latest }) => latest),
          ...parameters.map(([name, value]) => (Object.hasOwn(given, name) ? given[name] : value)),
        );
    });
  }

  accept(step: Step): void {
    for (const { probe } of this.probes) probe?.accept?.(step);
  }

  evaluate(t: number, u: Vector, given: ReportValues = {}): ReportValues {
    for (const { measure, probe } of this.probes) {
      measure.latest =
        measure.source.kind === "study" ? (given[measure.source.key] ?? NaN) : (probe?.value(t, u) ?? NaN);
    }
    return Object.fromEntries(
      this.problem.plan.reports.map(({ name }, index) => [name, this.formulas[index](t, given)]),
    );
  }

  save(): Snapshot {
    return { numbers: {}, vectors: Object.fromEntries(this.memories()) };
  }

  /** Returns the diagnostics that the snapshot has never heard of, and that so know only the steps to come. */
  restore({ vectors }: Snapshot): string[] {
    return this.memories().flatMap(([key, memory]) => {
      if (vectors[key]) memory.set(vectors[key]);
      return vectors[key] ? [] : [key];
    });
  }

  private memories(): [string, Float64Array][] {
    return this.probes.flatMap(({ measure: { source }, probe }) =>
      probe?.memory && source.kind === "diagnostic"
        ? [[`${source.diagnostic.name}(${source.args.map((arg) => hashFormula(arg)).join()})`, probe.memory]]
        : [],
    );
  }
}
