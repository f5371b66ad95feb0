import type { InputField } from "@morphogen/core";
import { findOwners, simplexCount, vertexCount, type Domain, type MeshRegion } from "@morphogen/mesh";
import { inputOf } from "../results/mesh-field.js";

/** How the named regions of a domain lie to each other. */
export class Regions {
  constructor(private readonly domain: Domain) {}

  /** How much of `part` lies on `region`. */
  overlap(part: string, region: string): "all" | "some" | "none" {
    return part === region ? "all" : this.shareOn(this.named(part), this.named(region));
  }

  isOnBoundary(name: string): boolean {
    const mesh = this.domain.mesh?.();
    if (!mesh || this.domain.regions.get(name) !== mesh.dimension - 1) return false;
    return (
      this.shareOn(this.named(name), { dimension: mesh.dimension - 1, simplices: mesh.boundary }) === "all"
    );
  }

  sizeOf(name: string): number {
    return simplexCount(this.named(name));
  }

  /** 1 in a subregion, and 0 outside. */
  indicator(region: string): InputField {
    const { dimension, simplices: cells } = this.named(region);
    const { points = new Float64Array(0), spaceDimension = 0 } = this.domain.mesh?.() ?? {};
    const mesh = { kind: "simplices", dimension, spaceDimension, points, cells } as const;
    return inputOf({
      mesh,
      region,
      location: "cells",
      values: new Float64Array(this.sizeOf(region)).fill(1),
    });
  }

  private shareOn(part: MeshRegion, region: MeshRegion): "all" | "some" | "none" {
    const mesh = this.domain.mesh?.();
    if (!mesh || part.dimension !== region.dimension) return "none";
    const owners = findOwners(region, part, vertexCount(mesh));
    return !owners.includes(-1) ? "all" : owners.some((owner) => owner >= 0) ? "some" : "none";
  }

  private named(name: string): MeshRegion {
    const region = this.domain.mesh?.().regions.get(name);
    if (!region) throw new Error(`The mesh has no region "${name}"`);
    return region;
  }
}
