import { AXES, InputError, type KeyPath, type KineticsDefinition, type SlotContext } from "@morphogen/core";
import { add, type Expr, mul, num, pow, sub, sym } from "@morphogen/expr";
import { conservedTotals } from "./conserved.js";
import { type Balance, detailedBalanceEntropy } from "./entropy.js";
import { type Equation, parseEquation, type Side } from "./equation.js";
import type { NetworkOptions } from "./options.js";

type Law = "forward" | "backward" | "rate";

/** A reaction as written: its equation, and the formulas that give its rate, each with its key. */
interface Statement extends Equation {
  readonly formulas: Partial<Record<Law, { readonly text: string | number; readonly key: KeyPath }>>;
}

interface Reaction extends Partial<Balance> {
  readonly change: readonly number[];
  readonly rate: Expr;
}

function readStatement(entry: NetworkOptions["reactions"][number], key: KeyPath, slot: KeyPath): Statement {
  const short = typeof entry === "string";
  const [text, forward, backward, ...extra] = short ? entry.split(";") : [entry.equation];
  const given = short ? { forward, backward, rate: undefined } : entry;
  const equation = parseEquation(text, [...slot, ...key, ...(short ? [] : ["equation"])]);
  const laws = (["forward", "backward", "rate"] as const).filter((law) => given[law] !== undefined);
  const constants = equation.reversible ? ["forward", "backward"] : ["forward"];
  if (extra.length > 0 || ![constants.join(), "rate"].includes(laws.join())) {
    const example = `${text.trim()}; ${equation.reversible ? "kf; kb" : "k"}`;
    throw new InputError(
      `This reaction needs ${equation.reversible ? "two rate constants" : "one rate constant"}, as in "${example}". ` +
        `Or give its equation with either ${constants.join(" and ")}, or a whole rate.`,
      { path: [...slot, ...key] },
    );
  }
  const formulas = laws.map((law) => [law, { text: given[law], key: short ? key : [...key, law] }] as const);
  return { ...equation, formulas: Object.fromEntries(formulas) };
}

function massAction(constant: Expr, side: Side): Expr {
  return mul(constant, ...[...side].map(([name, count]) => pow(sym(name), num(count))));
}

function resolveReaction(statement: Statement, species: readonly string[], context: SlotContext): Reaction {
  const { reactants, products, formulas } = statement;
  const [forward, backward, rate] = [formulas.forward, formulas.backward, formulas.rate].map(
    (formula) => formula && context.formula(formula.text, [...species, "t", ...AXES], formula.key),
  );
  const change = species.map((name) => (products.get(name) ?? 0) - (reactants.get(name) ?? 0));
  if (rate) return { change, rate };
  const flow = (constant: Expr | undefined, side: Side): Expr => massAction(constant ?? num(0), side);
  return { change, forward, backward, rate: sub(flow(forward, reactants), flow(backward, products)) };
}

const isBalance = (reaction: Reaction): reaction is Reaction & Balance =>
  reaction.forward !== undefined && reaction.backward !== undefined;

export function createNetwork(options: NetworkOptions, context: SlotContext): KineticsDefinition {
  const statements = options.reactions.map((entry, index) =>
    readStatement(entry, ["reactions", index], context.path),
  );
  const species = [
    ...new Set(statements.flatMap(({ reactants, products }) => [...reactants.keys(), ...products.keys()])),
  ];
  const reactions = statements.map((statement) => resolveReaction(statement, species, context));
  const rateOf = (index: number): Expr =>
    add(...reactions.map(({ change, rate }) => mul(num(change[index]), rate)));
  const valueOf = (formula: Expr): number => {
    const frozen = context.freeze(formula);
    return frozen.kind === "number" ? frozen.value : NaN;
  };
  return {
    species,
    rates: Object.fromEntries(species.map((name, index) => [name, rateOf(index)])),
    conserved: conservedTotals(
      species.map((name) => ({ name, amount: sym(name) })),
      species.map((_, index) => reactions.map(({ change }) => change[index])),
    ),
    entropy: reactions.every(isBalance) ? detailedBalanceEntropy(species, reactions, valueOf) : undefined,
    // Mass action keeps species from going negative; of any other rate we cannot know.
    positive: reactions.every(
      ({ forward, backward = num(0) }) => forward && valueOf(forward) >= 0 && valueOf(backward) >= 0,
    ),
  };
}
