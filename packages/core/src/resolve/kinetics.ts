import { add, apply, external, mul, type Expr } from "@morphogen/expr";
import * as z from "zod";
import { kineticsFault } from "../container/check-plugin.js";
import type { Formula, Kinetics, KineticsDefinition, RateFunction, Slot } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean, nearestName } from "../names.js";
import { keysOf } from "../schema/check.js";
import { atKey } from "../source/format-error.js";
import { Namespace, refuse, type Origin } from "./namespace.js";
import { splitSlot, type Resolver } from "./resolver.js";
import { GIVEN, LOCAL, type Kind } from "./vocabulary.js";

const settingsSchema = z
  .object({ species: z.record(z.string(), z.string()).default({}) })
  .catchall(z.union([z.string(), z.number()]));

/** Wraps a rate function as one plain function for each rate. They share one evaluation at each point. */
function rateFunctions(
  fill: RateFunction,
  count: number,
  names: readonly string[],
): ((...args: number[]) => number)[] {
  const [rates, values] = [new Float64Array(count), new Float64Array(count)];
  const parameters: Record<string, number> = {};
  let last: number[] = [];
  return Array.from({ length: count }, (_, index) => (...args) => {
    if (args.some((value, at) => value !== last[at])) {
      for (let at = 0; at < count; at++) values[at] = args[at];
      names.forEach((name, at) => (parameters[name] = args[count + at]));
      // A rate that the function forgets must not pass for 0.
      fill(rates.fill(NaN), values, parameters, args[args.length - 1]);
      last = args;
    }
    return rates[index];
  });
}

/** One kinetics slot of a model file, with its names tied to the model's. */
export class BoundKinetics {
  /** The model's name for each of its species. */
  readonly species: readonly string[];
  private readonly names: Namespace;
  /** Trees may also name the model's parameters, since they are often built from the user's own text. */
  private readonly widerNames: Namespace;

  private constructor(
    private readonly resolver: Resolver,
    readonly contribution: Kinetics,
    readonly definition: KineticsDefinition,
    readonly path: KeyPath,
    private readonly settings: z.output<typeof settingsSchema>,
  ) {
    this.names = new Namespace([resolver.vocabulary.builtins]);
    this.widerNames = new Namespace([this.names, resolver.vocabulary.own]);
    this.species = definition.species.map((name) =>
      Object.hasOwn(settings.species, name) ? settings.species[name] : name,
    );
    this.checkSettings();
  }

  static async load(resolver: Resolver, slot: Slot, path: KeyPath): Promise<BoundKinetics> {
    const contribution = resolver.find("kinetics", slot, path);
    const entries = Object.entries(splitSlot(slot).keys);
    const optionKeys = keysOf(contribution.options);
    const part = (isOption: boolean): object =>
      Object.fromEntries(entries.filter(([key]) => optionKeys.includes(key) === isOption));

    let definition = contribution as KineticsDefinition;
    if ("create" in contribution) {
      const strays = entries.map(([key]) => key).filter((key) => !optionKeys.includes(key));
      const options = contribution.options
        ? checkOptions(resolver, contribution.options, part(true), strays, path)
        : {};
      definition = await atKey(path, () => contribution.create(options, resolver.contextAt(path)));
      const fault = kineticsFault(definition);
      if (fault) throw new InputError(`The kinetics "${contribution.name}" ${fault}`, { path });
    }
    return new BoundKinetics(
      resolver,
      contribution,
      definition,
      path,
      resolver.check(settingsSchema, part(false), path),
    );
  }

  /** Declares its names, and lends the model those that `isFree` allows. */
  declare(isFree: (name: string) => boolean): void {
    const { vocabulary } = this.resolver;
    const lend = (name: string): void => {
      const entry = this.names.lookUp(name);
      if (entry && isFree(name)) vocabulary.borrowed.set(name, entry);
    };
    this.definition.species.forEach((name, index) => {
      const value = (): Expr => vocabulary.symbol(this.species[index], "species");
      this.names.declare(name, { role: "a species", value }, this.origin(`the species ${name}`));
    });
    for (const [name, fallback] of Object.entries(this.definition.parameters ?? {})) {
      const isSet = Object.hasOwn(this.settings, name);
      const origin = isSet ? { path: [...this.path, name] } : this.origin(`the parameter ${name}`);
      const value = this.names.lazily(name, origin, () => {
        const formula = isSet
          ? vocabulary.own.resolve(this.settings[name], origin)
          : this.resolve(fallback, origin);
        return vocabulary.parameter(
          isFree(name) ? name : origin.path.concat(isSet ? [] : name).join("."),
          formula,
          origin,
          [...this.path, name],
        );
      });
      this.names.declare(name, { role: "a parameter", value }, origin);
      lend(name);
    }
    for (const [key, formula] of Object.entries(this.definition.define ?? {})) {
      const origin = this.origin(`the definition ${key}`);
      if (typeof formula === "object" && !key.includes("(")) {
        const value = this.names.lazily(key, origin, () => this.resolve(formula, origin));
        this.names.declare(key, { role: "a definition", value }, origin);
      } else {
        this.names.define(key, formula, origin);
      }
      lend(key.split("(")[0]);
    }
  }

  /** Parameters that keep their default although the model has one of the same name. */
  shadowedParameters(modelParameters: object): string[] {
    const names = Object.keys(this.definition.parameters ?? {});
    return names.filter(
      (name) => Object.hasOwn(modelParameters, name) && !Object.hasOwn(this.settings, name),
    );
  }

  /** In the order of `species`. */
  rates(): Expr[] {
    const { rates, species, parameters = {} } = this.definition;
    const values = Object.keys(parameters).map((name) => this.valueOf(name));
    if (typeof rates !== "function")
      return species.map((name) => this.formula(rates[name], LOCAL, `the rate of ${name}`));

    const args = [...species.map((name) => this.valueOf(name)), ...values, this.valueOf("t")];
    return rateFunctions(rates, species.length, Object.keys(parameters)).map((rate, index) => {
      const name = `${this.path.join(".")}.rates.${species[index]}`;
      this.resolver.vocabulary.functions[name] = rate;
      return external(name, args);
    });
  }

  /** The rates as G(uⁿ)·uⁿ⁺¹ + g(uⁿ), if a split is stated. */
  splitRates(): Expr[] | undefined {
    const { split, species } = this.definition;
    if (!split) return undefined;
    const lagged = (formula: Formula): Expr => apply("lagged", this.formula(formula, LOCAL, "the split"));
    return species.map((row) => {
      const products = Object.entries(split.matrix[row] ?? {}).map(([column, entry]) =>
        mul(lagged(entry), this.valueOf(column)),
      );
      return add(...products, lagged(split.rest?.[row] ?? 0));
    });
  }

  initial(species: string): Expr | undefined {
    const own = this.definition.species[this.species.indexOf(species)];
    const { initial = {} } = this.definition;
    return Object.hasOwn(initial, own)
      ? this.formula(initial[own], GIVEN, `the initial value of ${own}`)
      : undefined;
  }

  /** The densities of its conserved totals and its entropy, by the names under which they are reported. */
  densities(): [string, Expr][] {
    const { conserved, entropy } = this.definition;
    const all = { ...conserved, ...(entropy === undefined ? {} : { entropy }) };
    return Object.entries(all).map(([name, formula]) => [name, this.formula(formula, LOCAL, name)]);
  }

  private origin(part: string): Origin {
    const plugin = this.resolver.scope.ownerOf(this.contribution);
    return {
      path: this.path,
      within: `${part} of the kinetics "${this.contribution.name}" (plugin "${plugin}")`,
    };
  }

  private resolve(formula: Formula, origin: Origin): Expr {
    return (typeof formula === "object" ? this.widerNames : this.names).resolve(formula, origin);
  }

  private formula(formula: Formula, allowed: readonly Kind[], part: string): Expr {
    const origin = this.origin(part);
    return this.resolver.vocabulary.restrict(this.resolve(formula, origin), allowed, origin);
  }

  private valueOf(name: string): Expr {
    return this.formula({ kind: "name", name }, LOCAL, name);
  }

  private checkSettings(): void {
    const { definition, contribution, settings, path } = this;
    const known = ["species", ...Object.keys(definition.parameters ?? {}), ...keysOf(contribution.options)];
    for (const key of Object.keys(settings).filter((other) => !known.includes(other))) {
      throw refuse(`"${contribution.name}" has no parameter "${key}".${didYouMean(key, known.slice(1))}`, {
        path: [...path, key],
      });
    }
    for (const name of Object.keys(settings.species).filter((other) => !definition.species.includes(other))) {
      const message = `"${contribution.name}" has no species "${name}".${didYouMean(name, definition.species)}`;
      throw refuse(message, { path: [...path, "species", name] });
    }
    const twice = this.species.find((name, index) => this.species.indexOf(name) !== index);
    if (twice)
      throw refuse(`Two species of "${contribution.name}" are both called "${twice}".`, {
        path: [...path, "species"],
      });
  }
}

/** A stray key usually sets a parameter, but beside a missing option it is more likely that option misspelt. */
function checkOptions(
  resolver: Resolver,
  schema: z.ZodType,
  options: object,
  strays: readonly string[],
  path: KeyPath,
): unknown {
  const missing = keysOf(schema).filter((key) => !Object.hasOwn(options, key));
  const misspelt = strays.find((key) => nearestName(key, missing));
  if (misspelt && !schema.safeParse(options).success) {
    throw new InputError(`Unknown key "${misspelt}".${didYouMean(misspelt, missing)}`, {
      path: [...path, misspelt],
    });
  }
  return resolver.check(schema, options, path);
}
