import {
  checkArity,
  differentiateAlong,
  evaluate,
  FormulaError,
  namesIn,
  num,
  ONE,
  substitution,
  sym,
  ZERO,
} from "@morphogen/expr";
import type { CallSyntax, Expr, Syntax } from "@morphogen/expr";
import { AXES, gradientName, type Formula, type InputField, type RandomNumbers } from "../contracts/index.js";
import type { KeyPath } from "../errors.js";
import { checkFormulaSize } from "./formula-size.js";
import { Namespace, refuse, type Origin } from "./namespace.js";

/** What a name in a resolved formula stands for. A `measure` is a number taken from the whole state, and
 * `across` a value on the other side of a wall. */
export type Kind = "time" | "axis" | "parameter" | "input" | "species" | "gradient" | "measure" | "across";

export const CONSTANT: readonly Kind[] = ["parameter"];
/** Known before the solution is. */
export const GIVEN: readonly Kind[] = ["parameter", "time", "axis", "input"];
export const LOCAL: readonly Kind[] = [...GIVEN, "species", "gradient"];
export const ON_WALLS: readonly Kind[] = [...LOCAL, "across"];

/** These keys say how a model is run, and may keep the values of the file while a study varies its parameters. */
const SETTINGS: KeyPath = ["time", "adapt", "study", "expect", "output"];

const WHAT_IS_ALLOWED = new Map([
  [CONSTANT, "Only numbers and parameters can stand here."],
  [GIVEN, "Only x, y, z, t and the parameters can stand here."],
  [LOCAL, "It belongs in a report. For a quantity of a whole region, use a species with uniform: true."],
]);

/** The names of one model, and all that resolving its formulas brings into being. */
export class Vocabulary {
  /** Coordinates, the time and the functions that need the model; users' names hide them where they can. */
  readonly builtins = new Namespace();
  /** The parameters and definitions of kinetics, where they clash with nothing. */
  readonly borrowed = new Namespace();
  readonly own = new Namespace([this.borrowed, this.builtins]);
  readonly parameters: Record<string, number> = {};
  readonly inputs: Record<string, InputField> = {};
  readonly functions: Record<string, (...args: number[]) => number> = {};
  /** Species with one value for their whole region. */
  readonly uniform = new Set<string>();
  /** Those of them with one value for each cell or wall of a tissue. */
  readonly partitioned = new Set<string>();
  /** Where the model file sets each parameter, or would. */
  readonly parameterKeys: Record<string, KeyPath> = {};
  /** The parameters whose values have been built into something, once for each time. */
  readonly frozen: string[] = [];
  /** Those of them on which the solution depends, with a place that holds each. */
  readonly fixed = new Map<string, string>();
  spaceDimension: number = AXES.length;
  seed = 0;
  private readonly symbols = new Map<string, { readonly kind: Kind; readonly label: string }>();
  private draws = 0;

  constructor(private readonly random: RandomNumbers) {
    this.builtins.set("t", { role: "the time", value: () => this.symbol("t", "time") });
    for (const axis of AXES)
      this.builtins.set(axis, { role: "a coordinate", value: () => this.symbol(axis, "axis") });
    this.builtins.set("random", { role: "a function", call: (call) => this.noise(call) });
    this.builtins.set("diff", { role: "a function", call: (call, bind) => this.derivative(call, bind) });
  }

  /** @param label How messages refer to it. */
  symbol(name: string, kind: Kind, label = name): Expr {
    this.symbols.set(name, { kind, label });
    return sym(name);
  }

  kindOf(name: string): Kind | undefined {
    return this.symbols.get(name)?.kind;
  }

  labelOf(name: string): string {
    return this.symbols.get(name)?.label ?? name;
  }

  /** A plain number becomes a free parameter; a formula stays as it is, and so follows what it names. */
  parameter(name: string, value: Expr, origin: Origin, key = origin.path): Expr {
    if (value.kind !== "number") return value;
    this.parameters[name] = this.finite(value.value, origin);
    this.parameterKeys[name] = key;
    return this.symbol(name, "parameter");
  }

  input(name: string, field: InputField, label: string): Expr {
    this.inputs[name] = field;
    return this.symbol(name, "input", label);
  }

  /** Refuses a formula that depends on what it may not. */
  restrict(formula: Expr, allowed: readonly Kind[], origin: Origin): Expr {
    for (const name of namesIn(formula)) {
      const kind = this.kindOf(name);
      if (kind === "across" && !allowed.includes(kind)) {
        const places =
          "an efflux, a permeability, or the reaction of a species with one value for each cell or wall";
        throw refuse(`${this.labelOf(name)} has a meaning only on a wall: in ${places}.`, origin, 0);
      }
      if (kind && !allowed.includes(kind)) {
        throw refuse(
          `This cannot depend on ${this.labelOf(name)}. ${WHAT_IS_ALLOWED.get(allowed) ?? ""}`.trim(),
          origin,
          0,
        );
      }
      const axis = AXES.findIndex(
        (other) => name === other || (kind === "gradient" && name.endsWith(`/d${other}`)),
      );
      if (axis >= this.spaceDimension) {
        const has =
          this.spaceDimension === 0
            ? "there is no domain"
            : `the domain has only ${AXES.slice(0, this.spaceDimension).join(" and ")}`;
        throw refuse(`This uses the coordinate ${AXES[axis]}, but ${has}.`, origin, 0);
      }
    }
    if (formula.kind === "number") this.finite(formula.value, origin);
    return formula;
  }

  formula(text: Formula, allowed: readonly Kind[], origin: Origin): Expr {
    return this.restrict(this.own.resolve(text, origin), allowed, origin);
  }

  freeze(formula: Expr): Expr {
    for (const name of namesIn(formula)) if (this.kindOf(name) === "parameter") this.frozen.push(name);
    return substitution((name) =>
      this.kindOf(name) === "parameter" ? num(this.parameters[name]) : undefined,
    )(formula);
  }

  number(text: Formula, origin: Origin): number {
    const formula = this.formula(text, CONSTANT, origin);
    if (!SETTINGS.includes(origin.path[0]))
      for (const name of namesIn(formula)) this.fixed.set(name, `"${origin.path.join(".")}"`);
    return this.finite(evaluate(this.freeze(formula)), origin);
  }

  /** Checks a formula of the parameters without building its value into anything. */
  checkFinite(formula: Expr, origin: Origin): void {
    const used = [...namesIn(formula)].map((name) => [name, this.parameters[name]] as const);
    this.finite(evaluate(formula, Object.fromEntries(used)), origin);
  }

  private finite(value: number, origin: Origin): number {
    if (!Number.isFinite(value))
      throw refuse(`This comes to ${value}, which is not a finite number.`, origin, 0);
    return value;
  }

  private noise(call: CallSyntax): Expr {
    checkArity(call, 0);
    const stream = this.draws++;
    const sample: InputField["sample"] = ({ count }, _, out) => {
      const draw = this.random.stream(this.seed, stream);
      for (let point = 0; point < count; point++) out[point] = draw();
    };
    return this.input(`random#${stream}`, { timeDependent: false, sample }, "random()");
  }

  private derivative(call: CallSyntax, bind: (argument: Syntax) => Expr): Expr {
    checkArity(call, 2);
    const [formula, variable] = call.args.map(bind);
    if (variable.kind !== "name") {
      throw new FormulaError(
        "The second argument of diff must be x, y, z, t, a species or a free parameter.",
        call.args[1].offset,
      );
    }
    const axis = AXES.findIndex((name) => name === variable.name);
    return differentiateAlong(checkFormulaSize(formula, call.offset), (name) => {
      const kind = this.kindOf(name);
      if (name === variable.name) return ONE;
      const varies =
        kind === "species" ||
        kind === "gradient" ||
        kind === "input" ||
        kind === "measure" ||
        kind === "across";
      if (!varies || (axis < 0 && variable.name !== "t")) return ZERO;
      if (axis >= 0 && (kind === "measure" || this.uniform.has(name))) return ZERO;
      if (axis >= 0 && kind === "species") {
        return this.symbol(gradientName(name, axis), "gradient", `diff(${name}, ${variable.name})`);
      }
      const advice = "Of the solution, diff gives first derivatives in space only.";
      throw new FormulaError(
        `Cannot differentiate ${this.labelOf(name)} by ${variable.name}. ${advice}`,
        call.offset,
      );
    });
  }
}
