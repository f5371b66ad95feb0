import type { RegionRule } from "./domain.js";
import { MeshError } from "./errors.js";

/** The region that a rule takes a part of. */
export function parentOf<Region>(regions: ReadonlyMap<string, Region>, rule: RegionRule): Region {
  if (regions.has(rule.name)) {
    throw new MeshError(`The domain already has a region "${rule.name}". Give the new one another name.`);
  }
  const parent = regions.get(rule.of);
  if (parent !== undefined) return parent;
  const known = [...regions.keys()].filter(Boolean).join(", ") || "none";
  throw new MeshError(`The domain has no region "${rule.of}". Its regions are: ${known}.`);
}

export function emptyRegion(name: string): MeshError {
  return new MeshError(
    `The region "${name}" is empty: no cell has its centre there. Check its formula, or refine the mesh.`,
  );
}
