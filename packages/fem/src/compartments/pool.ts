import type { Species } from "@morphogen/core";
import { simplexCount, type MeshRegion, type SimplexMesh } from "@morphogen/mesh";
import { regionOf } from "../space/walls.js";

/** A uniform species: one unknown for each part of its region. */
export class Pool {
  readonly region: MeshRegion;
  readonly size: number = 1;
  private readonly entries = new WeakMap<MeshRegion, Int32Array>();

  constructor(
    readonly species: Species,
    mesh: SimplexMesh,
  ) {
    this.region = regionOf(mesh, species.region);
  }

  /** The unknown that holds on each of some simplices. Absent if it has no value on one of them. */
  entriesOf(simplices: MeshRegion): Int32Array | undefined {
    const entries = this.entries.get(simplices) ?? new Int32Array(simplexCount(simplices));
    this.entries.set(simplices, entries);
    return entries;
  }
}
