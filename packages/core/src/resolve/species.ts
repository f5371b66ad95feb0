import { add, apply, isZero, ZERO, type Expr } from "@morphogen/expr";
import { WALLS, WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import type { Diffusivity, Exchange, Species } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { speciesSchema, type CheckedFile, type CheckedSpecies } from "../schema/model-file.js";
import { atKey } from "../source/format-error.js";
import { resolveBoundary } from "./boundary.js";
import type { Declarations } from "./declarations.js";
import { checkRegion } from "./domain.js";
import { readField } from "./read-field.js";
import type { Resolver } from "./resolver.js";
import { regionOfSpecies, resolveWalls } from "./tissue.js";
import { GIVEN, LOCAL, ON_WALLS } from "./vocabulary.js";

function checkLength(list: readonly unknown[], { spaceDimension }: Domain, path: KeyPath): void {
  if (list.length === spaceDimension) return;
  const message =
    spaceDimension === 0
      ? "This needs a domain, and the model has none."
      : `This needs one entry for each axis of the domain, which is ${spaceDimension}, not ${list.length}.`;
  throw new InputError(message, { path });
}

function resolveDiffusion(
  { vocabulary }: Resolver,
  domain: Domain,
  given: CheckedSpecies["diffusion"],
  path: KeyPath,
): Diffusivity | undefined {
  if (!Array.isArray(given)) {
    const value = vocabulary.formula(given ?? 0, LOCAL, { path });
    return isZero(value) ? undefined : { kind: "scalar", value };
  }
  checkLength(given, domain, path);
  const rows = given.map((row, i) => {
    const at = [...path, i];
    if (Array.isArray(row) !== Array.isArray(given[0]))
      throw new InputError("Give either a list of formulas or a list of rows.", { path: at });
    if (!Array.isArray(row))
      return given.map((_, j) => (i === j ? vocabulary.formula(row, LOCAL, { path: at }) : ZERO));
    checkLength(row, domain, at);
    return row.map((entry, j) => vocabulary.formula(entry, LOCAL, { path: [...at, j] }));
  });
  return rows.flat().every(isZero) ? undefined : { kind: "tensor", rows };
}

function resolveVelocity(
  { vocabulary }: Resolver,
  domain: Domain,
  given: CheckedSpecies["velocity"],
  path: KeyPath,
): Expr[] | undefined {
  if (given === undefined) return undefined;
  const list = Array.isArray(given) ? given : [given];
  checkLength(list, domain, path);
  const velocity = list.map((entry, axis) =>
    vocabulary.formula(entry, LOCAL, { path: Array.isArray(given) ? [...path, axis] : path }),
  );
  return velocity.every(isZero) ? undefined : velocity;
}

async function resolveInitial(
  resolver: Resolver,
  domain: Domain,
  species: string,
  given: CheckedSpecies["initial"],
): Promise<Expr | undefined> {
  const path = ["species", species, "initial"];
  if (typeof given !== "object")
    return given === undefined ? undefined : resolver.vocabulary.formula(given, GIVEN, { path });

  const field = await atKey([...path, "file"], () =>
    readField(resolver, path, { ...given, species, domain }),
  );
  return resolver.vocabulary.input(`initial#${species}`, field, given.file);
}

function refuseWithoutSpace(keys: CheckedSpecies, domain: Domain, path: KeyPath): void {
  const hasBoundary = keys.boundary !== undefined && keys.boundary !== "closed";
  if (hasBoundary && domain.dimension === 0) {
    throw new InputError("A boundary condition needs a domain, and the model has none.", {
      path: [...path, "boundary"],
    });
  }
  const spatial = hasBoundary
    ? "boundary"
    : keys.velocity
      ? "velocity"
      : keys.diffusion
        ? "diffusion"
        : undefined;
  if (keys.uniform && spatial)
    throw new InputError(`A uniform species has no ${spatial}. Remove one of the two keys.`, {
      path: [...path, spatial],
    });
}

export async function resolveSpecies(
  resolver: Resolver,
  file: CheckedFile,
  domain: Domain,
  declarations: Declarations,
): Promise<Species[]> {
  const { kinetics } = declarations;
  const keysOf = (name: string): CheckedSpecies =>
    (Object.hasOwn(file.species, name) && file.species[name]) || speciesSchema.parse({});

  // Initial data take the first random streams, so that noise elsewhere does not change them.
  const initials: Expr[] = [];
  for (const name of declarations.species) {
    const own = await resolveInitial(resolver, domain, name, keysOf(name).initial);
    initials.push(kinetics.reduce((found, bound) => found ?? bound.initial(name), own) ?? ZERO);
  }
  const contributions = kinetics.map((bound) => ({
    species: bound.species,
    rates: bound.rates(),
    split: bound.splitRates(),
  }));
  const isSplit = contributions.some(({ split }) => split);

  return declarations.species.map((name, index) => {
    const keys = keysOf(name);
    const path = ["species", name];
    refuseWithoutSpace(keys, domain, path);
    const walls = resolveWalls(resolver, domain, name, keys);
    const named = regionOfSpecies(keys);
    const region = named === undefined ? WHOLE_DOMAIN : checkRegion(domain, named, [...path, "region"]);
    const seesAcross = typeof keys.uniform === "string" || region === WALLS;
    const own = resolver.vocabulary.formula(keys.reaction, seesAcross ? ON_WALLS : LOCAL, {
      path: [...path, "reaction"],
    });
    const parts = contributions.flatMap(({ species, rates, split }) =>
      species.flatMap((other, at) =>
        other === name ? [{ rate: rates[at], split: split?.[at] ?? apply("lagged", rates[at]) }] : [],
      ),
    );
    return {
      name,
      region,
      uniform: keys.uniform !== false,
      ...walls,
      diffusion: resolveDiffusion(resolver, domain, keys.diffusion, [...path, "diffusion"]),
      velocity: resolveVelocity(resolver, domain, keys.velocity, [...path, "velocity"]),
      form: keys.form,
      reaction: add(own, ...parts.map(({ rate }) => rate)),
      splitReaction: isSplit ? add(apply("lagged", own), ...parts.map(({ split }) => split)) : undefined,
      initial: initials[index],
      boundary: resolveBoundary(resolver, domain, { region, boundary: keys.boundary }, [...path, "boundary"]),
    };
  });
}

export function resolveExchanges(
  resolver: Resolver,
  file: CheckedFile,
  domain: Domain,
  species: readonly string[],
): Exchange[] {
  return file.exchanges.map((exchange, index) => {
    const path = ["exchanges", index];
    for (const end of ["from", "to"] as const) {
      if (species.includes(exchange[end])) continue;
      throw new InputError(`Unknown species "${exchange[end]}".${didYouMean(exchange[end], species)}`, {
        path: [...path, end],
        offset: 0,
      });
    }
    return {
      from: exchange.from,
      to: exchange.to,
      rate: resolver.vocabulary.formula(exchange.rate, LOCAL, { path: [...path, "rate"] }),
      region:
        exchange.region === undefined ? undefined : checkRegion(domain, exchange.region, [...path, "region"]),
    };
  });
}
