import {
  apply,
  checkArity,
  div,
  evaluate,
  external,
  FormulaError,
  namesIn,
  ONE,
  pow,
  substitution,
} from "@morphogen/expr";
import type { CallSyntax, Expr, Syntax } from "@morphogen/expr";
import { WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import { AXES, gradientName, type Diagnostic, type Observation } from "../contracts/index.js";
import { regionCalled, unknownRegion } from "./domain.js";
import type { SpecialFunction } from "./namespace.js";
import type { Vocabulary } from "./vocabulary.js";

type Bind = (argument: Syntax) => Expr;

/** How to get one number from a state. */
export type MeasureSource =
  | { readonly kind: "observation"; readonly observation: Observation }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic; readonly args: readonly Expr[] }
  /** The study passes it along with the state. */
  | { readonly kind: "study"; readonly key: string };

export interface Measure {
  readonly name: string;
  readonly source: MeasureSource;
  /** The formulas in it, as they were given, and so with the names of the measures that it needs. */
  readonly formulas: readonly Expr[];
  /** Its value on the state last reported, which is how a measure reaches one that it is nested in. */
  latest: number;
}

/** The functions of reports. Each call becomes a name that stands for its value. */
export class Measures {
  /** A measure comes after those that it needs. */
  readonly all: Measure[] = [];

  /** @param regions The region of each species. */
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly domain: Domain,
    private readonly regions: ReadonlyMap<string, string>,
  ) {}

  declareFunctions(diagnostics: readonly Diagnostic[]): void {
    const { builtins } = this.vocabulary;
    const overRegion =
      (build: (formula: Expr, region: string) => Expr): SpecialFunction =>
      (call, bind) => {
        const { args, region } = this.withRegion(call, bind, 1);
        return build(args[0], region);
      };
    const functions: Record<string, SpecialFunction> = {
      integral: overRegion((formula, region) => this.observe({ kind: "integral", formula, region })),
      mean: overRegion((formula, region) => this.mean(formula, region)),
      norm: overRegion((formula, region) =>
        apply("sqrt", this.observe({ kind: "accurate-integral", formula: pow(formula, 2), region }, "norm")),
      ),
      minimum: overRegion((formula, region) => this.observe({ kind: "minimum", formula, region })),
      maximum: overRegion((formula, region) => this.observe({ kind: "maximum", formula, region })),
      at: (call, bind) => this.at(call, bind),
    };
    for (const [name, call] of Object.entries(functions)) builtins.set(name, { role: "a function", call });

    for (const diagnostic of diagnostics) {
      const { name, arity } = diagnostic;
      const take = (args: readonly Expr[]): Expr =>
        this.add(name, { kind: "diagnostic", diagnostic, args: args.map((arg) => this.nesting(arg)) }, args);
      const call: SpecialFunction = (syntax, bind) => {
        checkArity(syntax, arity);
        return take(syntax.args.map(bind));
      };
      builtins.set(name, { role: "a function", call, value: arity === 0 ? () => take([]) : undefined });
    }
  }

  fromStudy(key: string): Expr {
    return this.add(key, { kind: "study", key }, []);
  }

  observe(observation: Observation, label: string = observation.kind): Expr {
    const formula = this.nesting(observation.formula);
    return this.add(`${label}(…)`, { kind: "observation", observation: { ...observation, formula } }, [
      observation.formula,
    ]);
  }

  mean(formula: Expr, region: string): Expr {
    const total = (integrand: Expr): Expr =>
      this.observe({ kind: "integral", formula: integrand, region }, "mean");
    return div(total(formula), total(ONE));
  }

  /** The regions of least dimension among those of the species in a formula. One is the answer; more is a doubt. */
  regionsOf(formula: Expr): string[] {
    const names = namesIn(formula);
    const used = [...this.regions].filter(
      ([name]) => names.has(name) || AXES.some((_, axis) => names.has(gradientName(name, axis))),
    );
    const { uniform, partitioned } = this.vocabulary;
    const fields = used.filter(([name]) => !uniform.has(name) || partitioned.has(name));
    const parts = new Set(
      (fields.length > 0 ? fields : used)
        .map(([, region]) => region)
        .filter((region) => region !== WHOLE_DOMAIN),
    );
    const dimensionOf = (region: string): number => this.domain.regions.get(region) ?? 0;
    const least = Math.min(...[...parts].map(dimensionOf));
    return parts.size === 0 ? [WHOLE_DOMAIN] : [...parts].filter((region) => dimensionOf(region) === least);
  }

  private add(label: string, source: MeasureSource, formulas: readonly Expr[]): Expr {
    const measure = { name: `measure#${this.all.length}`, source, formulas, latest: NaN };
    this.all.push(measure);
    this.vocabulary.functions[measure.name] = () => measure.latest;
    return this.vocabulary.symbol(measure.name, "measure", label);
  }

  /** Inside a field formula, a measure is a function without arguments that returns its latest value. */
  private nesting(formula: Expr): Expr {
    return substitution((name) =>
      this.vocabulary.kindOf(name) === "measure" ? external(name, []) : undefined,
    )(formula);
  }

  private withRegion(call: CallSyntax, bind: Bind, arity: number): { args: Expr[]; region: string } {
    const last = call.args.length === arity + 1 ? call.args[arity] : undefined;
    if (!last) checkArity(call, arity);
    const args = call.args.slice(0, arity).map(bind);
    if (!last) {
      const [region, ...others] = this.regionsOf(args[0]);
      if (others.length === 0) return { args, region };
      const message = `The species here live on different regions (${[region, ...others].join(", ")}). Give a region as the last argument.`;
      throw new FormulaError(message, call.offset);
    }
    const region =
      last.kind === "name"
        ? regionCalled(this.domain, last.name)
        : last.kind === "number"
          ? String(last.value)
          : "";
    const fault = unknownRegion(this.domain, region);
    if (!fault) return { args, region };
    const count = `${call.name} takes ${arity} argument${arity > 1 ? "s" : ""} here, and then the name of a region if you wish.`;
    throw new FormulaError(last.kind === "name" ? fault : count, last.offset);
  }

  private at(call: CallSyntax, bind: Bind): Expr {
    const { args, region } = this.withRegion(call, bind, 1 + this.domain.spaceDimension);
    const [x = 0, y = 0, z = 0] = args.slice(1).map((coordinate, axis) => {
      const frozen = this.vocabulary.freeze(coordinate);
      if (namesIn(frozen).size === 0 && Number.isFinite(evaluate(frozen))) return evaluate(frozen);
      throw new FormulaError(
        "A coordinate of at must be a number, or a formula of the parameters.",
        call.args[axis + 1].offset,
      );
    });
    return this.observe({ kind: "at", formula: args[0], region, point: [x, y, z] });
  }
}
