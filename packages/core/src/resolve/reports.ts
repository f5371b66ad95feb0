import { namesIn, substitution, sym, type Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import { AXES, type Study } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import type { CheckedFile } from "../schema/model-file.js";
import type { BoundKinetics } from "./kinetics.js";
import type { Measure, Measures } from "./measures.js";
import { Namespace, refuse } from "./namespace.js";
import { LOCAL, type Vocabulary } from "./vocabulary.js";

export interface ReportPlan {
  /** Formulas of `t`, the parameters and the measures. */
  readonly reports: readonly { readonly name: string; readonly formula: Expr }[];
  /** The ones that are needed, each after those that it needs, with the key of a report that uses it. */
  readonly measures: readonly { readonly measure: Measure; readonly path: KeyPath }[];
  readonly expect: CheckedFile["expect"];
}

export interface ReportContext {
  readonly vocabulary: Vocabulary;
  readonly measures: Measures;
  readonly domain: Domain;
  readonly kinetics: readonly BoundKinetics[];
  readonly study: Study;
}

/** Totals and entropies that the kinetics state. Those of one name, from several kinetics, are numbered. */
function statedReports({ kinetics, measures }: ReportContext): Map<string, Expr> {
  const stated = new Map<string, Expr>();
  kinetics.forEach((bound, index) => {
    for (const [name, formula] of bound.densities()) {
      const [region, ...others] = measures.regionsOf(formula);
      if (others.length > 0) continue;
      stated.set(
        stated.has(name) ? `${name}_${index + 1}` : name,
        measures.observe({ kind: "integral", formula, region }),
      );
    }
  });
  return stated;
}

/** Leaves only `t`, parameters and measures. A species with a single value may stand bare. */
function asNumber({ vocabulary, measures, domain }: ReportContext, formula: Expr, path: KeyPath): Expr {
  return substitution((name) => {
    const kind = vocabulary.kindOf(name);
    if (kind === "time" || kind === "parameter" || kind === "measure") return undefined;
    if (domain.dimension === 0 || (vocabulary.uniform.has(name) && !vocabulary.partitioned.has(name))) {
      return measures.observe({
        kind: "maximum",
        formula: sym(name),
        region: measures.regionsOf(sym(name))[0],
      });
    }
    const label = vocabulary.labelOf(name);
    const advice = `Use integral(${label}), mean, norm, minimum, maximum or at.`;
    throw refuse(`A report is one number, but ${label} varies in space. ${advice}`, { path }, 0);
  })(formula);
}

function neededMeasures(
  { vocabulary, measures }: ReportContext,
  reports: ReportPlan["reports"],
): ReportPlan["measures"] {
  const users = new Map<string, KeyPath>();
  for (const { name, formula } of reports.toReversed())
    for (const used of namesIn(formula)) users.set(used, ["report", name]);
  const needed = measures.all.toReversed().flatMap((measure) => {
    const path = users.get(measure.name);
    if (!path) return [];
    for (const formula of measure.formulas) {
      for (const used of namesIn(vocabulary.restrict(formula, [...LOCAL, "measure"], { path })))
        users.set(used, path);
    }
    return [{ measure, path }];
  });
  return needed.reverse();
}

export function resolveReports(file: CheckedFile, context: ReportContext): ReportPlan {
  const { vocabulary, measures, study } = context;
  const stated = statedReports(context);
  for (const [name, formula] of stated)
    vocabulary.builtins.set(name, { role: "a report", value: () => formula });
  for (const name of study.reportNames ?? []) {
    vocabulary.builtins.set(name, { role: "a result of the study", value: () => measures.fromStudy(name) });
  }

  // A report may use another, unless the model already has that name. A built-in value of that name is hidden.
  const siblings = new Namespace();
  const namesFor = (report: string): Namespace => {
    const names = new Namespace([vocabulary.own, siblings]);
    for (const other of Object.keys(file.report)) {
      const builtin = vocabulary.builtins.lookUp(other);
      const hides =
        other !== report && builtin === vocabulary.own.lookUp(other) && !AXES.some((axis) => axis === other);
      if (builtin && hides) names.set(other, { ...builtin, value: siblings.lookUp(other)?.value });
    }
    return names;
  };
  const own = Object.entries(file.report).map(([name, text]) => {
    const origin = { path: ["report", name] };
    if (name === "t") throw refuse('"t" is the column of times. Give this report another name.', origin);
    const value = siblings.lazily(name, origin, () =>
      asNumber(
        context,
        vocabulary.restrict(namesFor(name).resolve(text, origin), [...LOCAL, "measure"], origin),
        origin.path,
      ),
    );
    siblings.set(name, { role: "a report", value });
    return { name, value };
  });
  const reports = [
    ...own.map(({ name, value }) => ({ name, formula: value() })),
    ...[...stated].filter(([name]) => !siblings.has(name)).map(([name, formula]) => ({ name, formula })),
  ];

  const known = reports.map(({ name }) => name);
  for (const name of Object.keys(file.expect).filter((other) => !known.includes(other))) {
    throw new InputError(`There is no report "${name}".${didYouMean(name, known)}`, {
      path: ["expect", name],
    });
  }
  return { reports, measures: neededMeasures(context, reports), expect: file.expect };
}
