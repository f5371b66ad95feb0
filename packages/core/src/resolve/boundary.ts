import { ZERO } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Boundary, BoundaryCondition } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { conditionSchema, type CheckedSpecies } from "../schema/model-file.js";
import { checkRegion } from "./domain.js";
import type { Resolver } from "./resolver.js";
import { LOCAL } from "./vocabulary.js";

const CLOSED: BoundaryCondition = { kind: "influx", formula: ZERO };
const KINDS = ["value", "influx", "diffusiveInflux"] as const;

function resolveCondition(resolver: Resolver, given: unknown, path: KeyPath): BoundaryCondition {
  if (typeof given === "number")
    throw new InputError(`Say what ${given} is: { value: ${given} } or { influx: ${given} }.`, { path });
  const condition = resolver.check(conditionSchema, given, path);
  if (condition === "closed") return CLOSED;
  if (condition === "outflow") return { kind: "diffusiveInflux", formula: ZERO };
  const [kind, ...others] = KINDS.filter((key) => condition[key] !== undefined);
  if (!kind || others.length > 0)
    throw new InputError(`A condition has exactly one of ${KINDS.join(", ")}.`, { path });
  return {
    kind,
    formula: resolver.vocabulary.formula(condition[kind] ?? 0, LOCAL, { path: [...path, kind] }),
  };
}

/** A region may be called `value` too; it is then followed by a condition and not by a formula. */
function isOneCondition(given: Record<string, unknown>, domain: Domain): boolean {
  const isFormula = (value: unknown): boolean =>
    typeof value !== "object" && value !== "closed" && value !== "outflow";
  const entries = Object.entries(given);
  return (
    entries.length > 0 &&
    entries.every(([key, value]) => isFormula(value) && key !== "default" && !domain.regions.has(key))
  );
}

export function resolveBoundary(
  resolver: Resolver,
  domain: Domain,
  species: { readonly region: string; readonly boundary: CheckedSpecies["boundary"] },
  path: KeyPath,
): Boundary {
  const given = species.boundary ?? "closed";
  if (typeof given === "string" || isOneCondition(given, domain)) {
    return { regions: [], elsewhere: resolveCondition(resolver, given, path) };
  }
  const wallDimension = (domain.regions.get(species.region) ?? 0) - 1;
  const { default: rest = "closed", ...named } = given;
  const regions = Object.entries(named).map(([region, condition]) => {
    const at = [...path, region];
    if (KINDS.some((kind) => kind === region) && !domain.regions.has(region)) {
      throw new InputError(
        `Beside named regions, write default: { ${region}: … } for the rest of the boundary.`,
        { path: at },
      );
    }
    if (!domain.regions.has(region)) {
      const walls = [...domain.regions]
        .filter(([, dimension]) => dimension === wallDimension)
        .map(([name]) => name);
      const periodic = domain.periodic ? " A periodic axis has no sides." : "";
      throw new InputError(
        `Unknown region "${region}".${periodic}${didYouMean(region, [...walls, "default"])}`,
        { path: at },
      );
    }
    const dimension = domain.regions.get(checkRegion(domain, region, at));
    if (dimension !== wallDimension) {
      throw new InputError(
        `"${region}" has dimension ${dimension}, but this species' boundary has dimension ${wallDimension}.`,
        { path: at },
      );
    }
    return { region, condition: resolveCondition(resolver, condition, at) };
  });
  return { regions, elsewhere: resolveCondition(resolver, rest, [...path, "default"]) };
}
