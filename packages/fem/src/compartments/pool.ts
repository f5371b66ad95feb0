import { InputError, type Species } from "@morphogen/core";
import { findOwners, simplexCount, vertexCount, type MeshRegion, type SimplexMesh } from "@morphogen/mesh";
import { regionOf } from "../space/walls.js";
import { tissueOf } from "../tissue/geometry.js";

export function isPooled({ uniform, values }: Species): boolean {
  return uniform || values === "cells";
}

/** A species with one unknown for each part of its region: all of it, a cell or wall of a tissue, or a simplex. */
export class Pool {
  readonly region: MeshRegion;
  /** The cell or the side of a wall that each unknown belongs to. */
  readonly parts: Int32Array;
  private readonly entryOfPart: ReadonlyMap<number, number>;
  private readonly entries = new WeakMap<MeshRegion, Int32Array | undefined>();

  constructor(
    readonly species: Species,
    private readonly mesh: SimplexMesh,
  ) {
    this.region = regionOf(mesh, species.region);
    const parts = this.partsOf(this.region);
    if (!parts) {
      throw new InputError(
        `${species.name} has a value for each wall, but "${species.region}" is not all on walls.`,
        {
          path: ["species", species.name, "region"],
        },
      );
    }
    this.parts = Int32Array.from(new Set(parts)).sort();
    this.entryOfPart = new Map(Array.from(this.parts, (part, entry) => [part, entry]));
  }

  get size(): number {
    return this.parts.length;
  }

  /** The unknown that holds on each of some simplices. Absent if it has no value on one of them. */
  entriesOf(simplices: MeshRegion): Int32Array | undefined {
    if (!this.entries.has(simplices)) {
      const entries = this.partsOf(simplices)?.map((part) => this.entryOfPart.get(part) ?? -1);
      this.entries.set(simplices, entries?.includes(-1) ? undefined : entries);
    }
    return this.entries.get(simplices);
  }

  private partsOf(simplices: MeshRegion): Int32Array | undefined {
    const { partition, uniform } = this.species;
    if (!uniform) {
      if (simplices.dimension > this.region.dimension) return undefined;
      return findOwners(this.region, simplices, vertexCount(this.mesh));
    }
    return partition
      ? tissueOf(this.mesh).partsOf(partition, simplices)
      : new Int32Array(simplexCount(simplices));
  }
}
