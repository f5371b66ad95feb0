import { evaluator } from "@morphogen/expr";
import { checkRefinable, wellMixedDomain, WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import { AXES, type Slot } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { keysOf } from "../schema/check.js";
import { domainExtrasSchema } from "../schema/model-file.js";
import { suggestWord } from "../schema/other-words.js";
import { atKey, atKeySync } from "../source/format-error.js";
import { splitSlot, type Resolver } from "./resolver.js";

const PATH = ["domain"];

export function unknownRegion(domain: Domain, name: string): string | undefined {
  if (name !== WHOLE_DOMAIN && domain.regions.has(name)) return undefined;
  if (domain.dimension === 0) return `There is no region "${name}", because the model has no domain.`;
  return `Unknown region "${name}".${didYouMean(name, domain.regions.keys())}`;
}

/** A formula has _ for what a name cannot hold, such as the space in a mesh's "Nuclear envelope". */
export function regionCalled({ regions }: Domain, name: string): string {
  const matches = [...regions.keys()].filter(
    (region) => region.replace(/[^\p{L}\p{M}\p{N}]/gu, "_") === name,
  );
  return matches.length === 1 ? matches[0] : name;
}

export function checkRegion(domain: Domain, name: string, path: KeyPath): string {
  const message = unknownRegion(domain, name);
  if (message) throw new InputError(message, { path });
  return name;
}

export async function resolveDomain(resolver: Resolver, slot: Slot | undefined): Promise<Domain> {
  const { vocabulary } = resolver;
  if (slot === undefined) {
    vocabulary.spaceDimension = 0;
    return wellMixedDomain();
  }
  if (typeof slot === "string" && /\.\w+$/.test(slot))
    throw new InputError(`To read a mesh, write { type: file, path: ${slot} }.`, { path: PATH });
  const contribution = resolver.find("domains", slot, PATH);
  const { refine, regions, ...own } = splitSlot(slot).keys;
  const known = [...keysOf(contribution.options), ...keysOf(domainExtrasSchema)];
  const stray =
    keysOf(contribution.options).length > 0 && Object.keys(own).find((key) => !known.includes(key));
  if (stray)
    throw new InputError(`Unknown key "${stray}".${suggestWord(stray, known)}`, { path: [...PATH, stray] });
  const extras = resolver.check(domainExtrasSchema, { refine, regions }, PATH);
  const { options } = resolver.choose("domains", { type: contribution.name, ...own }, PATH);

  let domain = await atKey(PATH, () => contribution.create(options, resolver.contextAt(PATH)));
  vocabulary.spaceDimension = domain.spaceDimension;
  if (extras.refine > 0) atKeySync([...PATH, "refine"], () => checkRefinable(domain, extras.refine));
  for (let level = 0; level < extras.refine; level++)
    domain = atKeySync([...PATH, "refine"], () => domain.refined());

  for (const [name, rule] of Object.entries(extras.regions)) {
    const path = [...PATH, "regions", name];
    if (domain.regions.has(name))
      throw new InputError(`The domain already has a region "${name}". Choose another name.`, { path });
    const { of, where } = typeof rule === "object" ? rule : { of: undefined, where: rule };
    const condition = vocabulary.formula(where, ["parameter", "axis"], {
      path: typeof rule === "object" ? [...path, "where"] : path,
    });
    const test = evaluator(vocabulary.freeze(condition), AXES);
    const parent = of === undefined ? WHOLE_DOMAIN : checkRegion(domain, of, [...path, "of"]);
    domain = atKeySync(path, () =>
      domain.withRegion({ name, of: parent, contains: ([x, y, z]) => test(x, y, z) !== 0 }),
    );
  }
  return domain;
}
