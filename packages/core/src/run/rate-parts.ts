import { namesIn, type Expr } from "@morphogen/expr";
import type { Model } from "../contracts/index.js";

type Application = Extract<Expr, { kind: "apply" }>;

/** Every operation in a model's reactions, boundary conditions and exchanges, except those under a condition. */
export function unconditionalOperations({ species, exchanges }: Model): Application[] {
  const found = new Set<Application>();
  const search = (part: Expr): void => {
    if (part.kind !== "apply" || part.operation === "if" || found.has(part)) return;
    found.add(part);
    part.args.forEach(search);
  };
  for (const { reaction, boundary } of species) {
    search(reaction);
    search(boundary.elsewhere.formula);
    for (const { condition } of boundary.regions) search(condition.formula);
  }
  for (const { rate } of exchanges) search(rate);
  return [...found];
}

/** The species in a formula and their region, if it holds nothing else but parameters, and they share one. */
export function localSpecies(model: Model, formula: Expr): { names: string[]; region: string } | undefined {
  const used = namesIn(formula);
  const species = model.species.filter(({ name }) => used.has(name));
  const names = species.map(({ name }) => name);
  const isPlain = [...used].every((name) => names.includes(name) || Object.hasOwn(model.parameters, name));
  const regions = new Set(species.map(({ region }) => region));
  return isPlain && regions.size === 1 ? { names, region: species[0].region } : undefined;
}
