import type { Expr } from "@morphogen/expr";
import type { MeshRegion, SimplexMesh } from "@morphogen/mesh";
import type { DiscretisationContext } from "./discretisation.js";
import type { Species } from "./model.js";
import type { System, TermTag } from "./system.js";

/** An amount per time, which the cells at the two ends of an edge gain with these signs. */
export interface EdgeFlux {
  readonly tag: TermTag;
  readonly species: string;
  readonly signs: readonly [number, number];
  readonly amount: Expr;
}

/** Fluxes along some edges. The model's names in their formulas are taken at the middle of each edge. */
export interface EdgeFluxes {
  /** Two vertices for each edge. */
  readonly ends: Int32Array;
  /** Further names, with a value for each edge. */
  readonly known: Readonly<Record<string, Float64Array>>;
  /** The names of a species' values at the two ends. */
  namesAtEnds(species: string): readonly string[];
  readonly fluxes: readonly EdgeFlux[];
}

/** Finite volumes round the vertices of a mesh. */
export interface DualCells {
  readonly description: string;
  readonly mesh: SimplexMesh;
  /** For each corner of each simplex, the measure of the part that belongs to the cell of its vertex. */
  readonly shares: (region: MeshRegion) => Float64Array;
  /** Diffusion and convection of the species that share one region. */
  fluxesOf(species: readonly Species[]): readonly EdgeFluxes[];
}

export interface DualCellAssembler {
  /** Adds all but the inner fluxes: reactions, walls, exchanges, a tissue, reports, and transfers between meshes. */
  assemble(context: DiscretisationContext, cells: DualCells): Promise<System>;
}
