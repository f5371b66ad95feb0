import type * as z from "zod";
import type { Slot } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import type { namesSchema } from "../schema/model-file.js";
import { BoundKinetics } from "./kinetics.js";
import type { Resolver } from "./resolver.js";
import { CONSTANT } from "./vocabulary.js";

/** The Jacobian looks at every pair of them. */
const MOST_SPECIES = 2000;

type NamedParts = z.output<typeof namesSchema>;

export interface Declarations {
  readonly species: readonly string[];
  readonly kinetics: readonly BoundKinetics[];
  /** Resolves the parameters and definitions that nothing has used, so that their faults show too. */
  checkUnused(): void;
}

async function loadKinetics(resolver: Resolver, slots: NamedParts["kinetics"]): Promise<BoundKinetics[]> {
  const placed: [Slot, KeyPath][] = Array.isArray(slots)
    ? slots.map((slot, index) => [slot, ["kinetics", index]])
    : slots === undefined
      ? []
      : [[slots, ["kinetics"]]];
  const loaded: BoundKinetics[] = [];
  for (const [slot, path] of placed) loaded.push(await BoundKinetics.load(resolver, slot, path));
  return loaded;
}

/** A kinetics brings the species that the file does not list. That is only a surprise if it has fixed names. */
function reviewUnlisted(resolver: Resolver, kinetics: BoundKinetics, listed: readonly string[]): void {
  const { contribution, definition, species, path } = kinetics;
  const unlisted = species.filter((name) => !listed.includes(name));
  if (unlisted.length === 0 || definition.initial || "create" in contribution) return;
  if (unlisted.length === species.length && listed.length > 0) {
    throw new InputError(
      `"${contribution.name}" acts on ${species.join(", ")}, but the model's species are ${listed.join(", ")}. ` +
        `Rename them, or add a mapping here such as species: { ${definition.species[0]}: ${listed[0]} }.`,
      { path },
    );
  }
  resolver.scope.services.logger.warn(
    `"${contribution.name}" brings ${unlisted.join(", ")}, which the model does not list: it starts at 0 and does not diffuse.`,
  );
}

/** Gives every name of the model its meaning. No formula is resolved before it is needed. */
export async function declareNames(resolver: Resolver, file: NamedParts): Promise<Declarations> {
  const { vocabulary } = resolver;
  const names = vocabulary.own;
  const checks: (() => void)[] = [];
  const species: string[] = [];
  const declareSpecies = (name: string, path: KeyPath): void => {
    names.declare(name, { role: "a species", value: () => vocabulary.symbol(name, "species") }, { path });
    vocabulary.symbol(name, "species");
    if (species.push(name) > MOST_SPECIES)
      throw new InputError(`A model may have ${MOST_SPECIES} species at most.`, { path });
  };

  for (const [name, formula] of Object.entries(file.parameters)) {
    const origin = { path: ["parameters", name] };
    const value = names.lazily(name, origin, () =>
      vocabulary.parameter(name, vocabulary.formula(formula, CONSTANT, origin), origin),
    );
    names.declare(name, { role: "a parameter", value }, origin);
    checks.push(() => vocabulary.checkFinite(value(), origin));
  }
  for (const [key, formula] of Object.entries(file.define))
    checks.push(names.define(key, formula, { path: ["define", key] }));
  for (const name of Object.keys(file.inputs)) {
    const symbol = vocabulary.symbol(name, "input");
    names.declare(name, { role: "an input", value: () => symbol }, { path: ["inputs", name] });
  }
  for (const [name, keys] of Object.entries(file.species)) {
    declareSpecies(name, ["species", name]);
    if (keys?.uniform) vocabulary.uniform.add(name);
    if (typeof keys?.uniform === "string") vocabulary.partitioned.add(name);
  }

  const kinetics = await loadKinetics(resolver, file.kinetics);
  for (const bound of kinetics) {
    reviewUnlisted(resolver, bound, Object.keys(file.species));
    for (const name of bound.species) if (!species.includes(name)) declareSpecies(name, bound.path);
  }
  const offered = kinetics.flatMap(({ definition }) =>
    Object.keys({ ...definition.parameters, ...definition.define }),
  );
  for (const bound of kinetics) {
    bound.declare((name) => !names.has(name) && offered.indexOf(name) === offered.lastIndexOf(name));
    for (const name of bound.shadowedParameters(file.parameters)) {
      resolver.scope.services.logger.warn(
        `"${bound.contribution.name}" keeps its own default for ${name}. To use the model's parameter, write ${name}: ${name} in the kinetics.`,
      );
    }
  }
  if (species.length === 0)
    throw new InputError('The model has no species. Add "species" or "kinetics".', { path: [] });
  return { species, kinetics, checkUnused: () => checks.forEach((check) => check()) };
}
