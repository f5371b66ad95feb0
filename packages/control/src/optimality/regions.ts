import { InputError, type InputField } from "@morphogen/core";
import {
  findOwners,
  simplexCount,
  vertexCount,
  WHOLE_DOMAIN,
  type Domain,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import { inputOf } from "../results/mesh-field.js";

/** How the named regions of a domain lie to each other. */
export class Regions {
  constructor(private readonly domain: Domain) {}

  /** How much of `part` lies on `region`. */
  overlap(part: string, region: string): "all" | "some" | "none" {
    return part === region ? "all" : this.shareOn(this.named(part), this.named(region));
  }

  isOnBoundary(name: string): boolean {
    const mesh = this.mesh();
    if (this.domain.regions.get(name) !== mesh.dimension - 1) return false;
    return (
      this.shareOn(this.named(name), { dimension: mesh.dimension - 1, simplices: mesh.boundary }) === "all"
    );
  }

  sizeOf(name: string): number {
    return simplexCount(this.named(name));
  }

  /** 1 in a subregion, and 0 outside. */
  indicator(region: string): InputField {
    const { dimension, spaceDimension, points, cells } = this.mesh();
    const owners = findOwners(this.named(region), this.named(WHOLE_DOMAIN), vertexCount(this.mesh()));
    const values = Float64Array.from(owners, (owner) => Number(owner >= 0));
    const mesh = { kind: "simplices", dimension, spaceDimension, points, cells } as const;
    return inputOf({ mesh, region: WHOLE_DOMAIN, location: "cells", values });
  }

  private mesh(): SimplexMesh {
    if (!this.domain.mesh)
      throw new InputError('Regions need a domain with cells here. Use "gradient: discrete".', {
        path: ["domain"],
      });
    return this.domain.mesh();
  }

  private shareOn(part: MeshRegion, region: MeshRegion): "all" | "some" | "none" {
    if (part.dimension !== region.dimension) return "none";
    const owners = findOwners(region, part, vertexCount(this.mesh()));
    return !owners.includes(-1) ? "all" : owners.some((owner) => owner >= 0) ? "some" : "none";
  }

  private named(name: string): MeshRegion {
    const region = this.mesh().regions.get(name);
    if (!region) throw new Error(`The mesh has no region "${name}"`);
    return region;
  }
}
