import { AXES, didYouMean } from "@morphogen/core";
import { type Expr, sym } from "@morphogen/expr";
import { type MathScope, readMath } from "./mathml.js";
import type { XmlElement } from "./xml.js";

/** Names that our formulas keep for themselves. */
const RESERVED: readonly string[] = [...AXES, "t", "and", "or", "not"];

/** Something that a formula can name: a compartment, species, parameter, stoichiometry or reaction. */
export interface Quantity {
  /** Its identifier, changed where our formulas would take that for something else. */
  readonly name: string;
  readonly element: XmlElement;
  readonly assignmentRule?: XmlElement;
  readonly rateRule?: XmlElement;
  readonly initialAssignment?: XmlElement;
}

export const participantsOf = (reaction: XmlElement): { reference: XmlElement; sign: number }[] => [
  ...reaction.list("listOfReactants").map((reference) => ({ reference, sign: -1 })),
  ...reaction.list("listOfProducts").map((reference) => ({ reference, sign: 1 })),
];

function byAttribute(elements: readonly XmlElement[], attribute: string): Map<string, XmlElement> {
  const found = new Map<string, XmlElement>();
  for (const element of elements) {
    const id = element.required(attribute);
    if (found.has(id)) element.refuse(`"${id}" is defined twice.`);
    found.set(id, element);
  }
  return found;
}

/** The identifiers of a model. */
export class Symbols {
  private readonly byId = new Map<string, Quantity>();
  private readonly byName = new Map<string, Quantity>();
  private readonly locals = new Map<XmlElement, ReadonlyMap<string, Quantity>>();
  private readonly functions: MathScope["functions"];

  constructor(model: XmlElement) {
    const reactions = model.list("listOfReactions");
    const references = reactions.flatMap(participantsOf).map(({ reference }) => reference);
    const lists = ["listOfCompartments", "listOfSpecies", "listOfParameters"].flatMap((list) =>
      model.list(list),
    );
    const elements = byAttribute(
      [...lists, ...reactions, ...references.filter(({ attributes }) => attributes.has("id"))],
      "id",
    );
    const rules = byAttribute(model.list("listOfRules"), "variable");
    const assignments = byAttribute(model.list("listOfInitialAssignments"), "symbol");
    this.functions = byAttribute(model.list("listOfFunctionDefinitions"), "id");

    const declare = (wanted: string, isOwn: boolean, parts: Omit<Quantity, "name">): Quantity => {
      let name = wanted;
      const isTaken = (): boolean =>
        this.byName.has(name) || (elements.has(name) && !(isOwn && name === wanted));
      while (RESERVED.includes(name) || isTaken()) name += "_";
      const quantity = { name, ...parts };
      this.byName.set(name, quantity);
      return quantity;
    };
    for (const [id, element] of elements) {
      const rule = rules.get(id);
      const ruled = rule?.tag === "rateRule" ? { rateRule: rule } : { assignmentRule: rule };
      this.byId.set(id, declare(id, true, { element, initialAssignment: assignments.get(id), ...ruled }));
    }
    for (const [id, element] of [...rules, ...assignments]) this.find(id, element);
    for (const reaction of reactions) {
      const law = reaction.child("kineticLaw");
      if (!law) continue;
      const parameters = byAttribute(
        [...law.list("listOfParameters"), ...law.list("listOfLocalParameters")],
        "id",
      );
      const prefix = reaction.required("id");
      this.locals.set(
        law,
        new Map([...parameters].map(([id, element]) => [id, declare(`${prefix}_${id}`, false, { element })])),
      );
    }
  }

  get quantities(): Quantity[] {
    return [...this.byName.values()];
  }

  /** Identifier → name, for those that differ. */
  get renamed(): [string, string][] {
    return [...this.byId].filter(([id, { name }]) => id !== name).map(([id, { name }]) => [id, name]);
  }

  named(name: string): Quantity | undefined {
    return this.byName.get(name);
  }

  /** Refuses, at `user`, an identifier that is unknown or is not of the kind `tag`. */
  find(id: string, user: XmlElement, tag?: string): Quantity {
    const quantity = this.byId.get(id);
    if (quantity && (tag === undefined || quantity.element.tag === tag)) return quantity;
    const others = [...this.byId.keys()].filter((other) => other !== id);
    return user.refuse(`The model has no ${tag ?? "symbol"} "${id}".${didYouMean(id, others)}`);
  }

  /** The formula of an element, in the names of the quantities. */
  math(owner: XmlElement): Expr {
    const locals = this.locals.get(owner);
    return readMath(owner, {
      functions: this.functions,
      symbol: (id, element) => sym((locals?.get(id) ?? this.find(id, element)).name),
    });
  }

  /** The formula that gives a quantity at every moment, if it has one. */
  definition({ element, assignmentRule }: Quantity): Expr | undefined {
    if (assignmentRule) return this.math(assignmentRule);
    if (element.tag !== "reaction") return undefined;
    return this.math(
      element.child("kineticLaw") ??
        element.refuse(`The reaction "${element.required("id")}" has no <kineticLaw>.`),
    );
  }

  /** The compartment by whose size a species' amount is divided. One that is counted as an amount has none. */
  volumeOf({ element }: Quantity): Quantity | undefined {
    if (element.tag !== "species" || element.flag("hasOnlySubstanceUnits")) return undefined;
    const compartment = this.compartmentOf(element);
    return compartment.element.number("spatialDimensions") === 0 ? undefined : compartment;
  }

  compartmentOf(species: XmlElement): Quantity {
    return this.find(species.required("compartment"), species, "compartment");
  }
}
