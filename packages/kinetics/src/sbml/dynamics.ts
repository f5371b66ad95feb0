import {
  add,
  differentiate,
  div,
  type Expr,
  isZero,
  mul,
  namesIn,
  num,
  ONE,
  sub,
  sym,
} from "@morphogen/expr";
import { conservedTotals } from "../network/conserved.js";
import { participantsOf, type Quantity, type Symbols } from "./symbols.js";
import { once, writeOut } from "./values.js";
import type { XmlElement } from "./xml.js";

/** What one reaction does to the amount of one species. */
interface Change {
  readonly reaction: Quantity;
  readonly count: Expr;
}

function stoichiometry(reference: XmlElement, symbols: Symbols): Expr {
  const math = reference.child("stoichiometryMath");
  if (math) return symbols.math(math);
  const id = reference.attributes.get("id");
  const named = id === undefined ? undefined : symbols.find(id, reference);
  const isSet = named && (named.assignmentRule ?? named.rateRule ?? named.initialAssignment);
  return isSet ? sym(named.name) : num(reference.number("stoichiometry") ?? 1);
}

function collectChanges(model: XmlElement, symbols: Symbols): Map<Quantity, Change[]> {
  const changes = new Map<Quantity, Change[]>();
  for (const reaction of symbols.quantities.filter(({ element }) => element.tag === "reaction")) {
    for (const { reference, sign } of participantsOf(reaction.element)) {
      const species = symbols.find(reference.required("species"), reference, "species");
      const { element } = species;
      if (element.flag("boundaryCondition")) continue;
      if (element.flag("constant") || species.assignmentRule || species.rateRule) {
        reference.refuse(
          `A reaction changes "${species.name}", which is constant or has a rule. Make it a boundary species.`,
        );
      }
      const factor = element.attributes.get("conversionFactor") ?? model.attributes.get("conversionFactor");
      const conversion = factor === undefined ? ONE : sym(symbols.find(factor, element, "parameter").name);
      const count = mul(num(sign), conversion, stoichiometry(reference, symbols));
      changes.set(species, [...(changes.get(species) ?? []), { reaction, count }]);
    }
  }
  return changes;
}

/** The differential equations of a model. A species is its concentration, unless it has only substance units. */
export class Dynamics {
  private readonly changes: ReadonlyMap<Quantity, readonly Change[]>;

  /** A quantity with all definitions written out: a formula of the states, the constants and t. */
  readonly expanded = once((quantity): Expr => {
    const definition = this.symbols.definition(quantity);
    if (!definition) return sym(quantity.name);
    return writeOut(definition, (name) => {
      const other = this.symbols.named(name);
      return other && this.expanded(other);
    });
  });

  /** The rate of a state. Reactions give amounts per time, and a growing compartment dilutes what it holds. */
  readonly rate = once((state): Expr => {
    if (state.rateRule) return this.symbols.math(state.rateRule);
    const gain = add(
      ...(this.changes.get(state) ?? []).map(({ reaction, count }) => mul(count, sym(reaction.name))),
    );
    const volume = this.symbols.volumeOf(state);
    return volume ? div(sub(gain, mul(sym(state.name), this.growth(volume))), sym(volume.name)) : gain;
  });

  constructor(
    model: XmlElement,
    private readonly symbols: Symbols,
  ) {
    this.changes = collectChanges(model, symbols);
  }

  role(quantity: Quantity): "definition" | "state" | "constant" {
    const { element, assignmentRule, rateRule } = quantity;
    if (assignmentRule || element.tag === "reaction") return "definition";
    if (rateRule) return "state";
    if (element.tag !== "species") return "constant";
    const volume = this.symbols.volumeOf(quantity);
    const isDiluted = volume !== undefined && this.role(volume) !== "constant";
    return isDiluted || !(element.flag("boundaryCondition") || element.flag("constant"))
      ? "state"
      : "constant";
  }

  /** Sums of amounts, among the species that only reactions with fixed stoichiometry change. */
  conserved(): Record<string, Expr> {
    const reactions = this.symbols.quantities.filter(({ element }) => element.tag === "reaction");
    const members = this.symbols.quantities.flatMap((species) => {
      const changes = this.changes.get(species);
      const volume = this.symbols.volumeOf(species);
      if (!changes || (volume && this.role(volume) !== "constant")) return [];
      const row = reactions.map(() => 0);
      for (const { reaction, count } of changes) {
        if (count.kind !== "number") return [];
        row[reactions.indexOf(reaction)] += count.value;
      }
      return [{ name: species.name, amount: mul(volume ? sym(volume.name) : ONE, sym(species.name)), row }];
    });
    return conservedTotals(
      members,
      members.map(({ row }) => row),
    );
  }

  /** The total derivative of a compartment's size in time. */
  private growth(compartment: Quantity): Expr {
    const size = this.expanded(compartment);
    return add(
      ...[...namesIn(size)].map((name) => {
        const slope = differentiate(size, name);
        const quantity = this.symbols.named(name);
        if (!quantity || isZero(slope)) return slope;
        return mul(slope, this.role(quantity) === "state" ? this.rate(quantity) : num(0));
      }),
    );
  }
}
