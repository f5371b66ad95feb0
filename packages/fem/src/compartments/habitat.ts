import type { Unknown } from "@morphogen/assembly";
import type { Model, Species } from "@morphogen/core";
import type { MeshRegion, SimplexMesh } from "@morphogen/mesh";
import type { Barycentric } from "../reference/quadrature.js";
import type { Meeting } from "./meeting.js";
import type { Pool } from "./pool.js";

/** A species at one point on each of some facets. */
export interface WallSampling {
  readonly value: Unknown;
  /** What a gain there is tested with. */
  readonly test: Unknown;
  /** Where the gain is also recorded, for a method whose flux through the wall is an unknown. */
  readonly intake?: Unknown;
}

/** What compartments and tissues need to know of the unknowns of an element method. */
export interface Habitat {
  readonly model: Model;
  readonly mesh: SimplexMesh;
  readonly order: number;
  readonly pools: readonly Pool[];
  readonly meetings: readonly Meeting[];
  /** Of a species that is no pool. Absent if a facet lies outside its region. */
  samplingOn(species: Species, facets: MeshRegion, points: readonly Barycentric[]): WallSampling | undefined;
}
