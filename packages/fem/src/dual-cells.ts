// Finite volumes round the vertices of a mesh are lumped linear elements in all but their inner fluxes. So they share
// the elements' regions, walls, exchanges, tissue, reports and transfers.
import { assembleSystem, type Form, type Sites } from "@morphogen/assembly";
import type { DiscretisationContext, Species, System } from "@morphogen/core";
import { sym, type Expr } from "@morphogen/expr";
import type { MeshRegion, SimplexMesh } from "@morphogen/mesh";
import { lagrangeCarriers, withTransfer } from "./adapt/carriers.js";
import { checkResidence, exchangeForms, poolForms } from "./compartments/forms.js";
import { withRelaxation } from "./compartments/relaxation.js";
import { displayOf } from "./display.js";
import { localForms } from "./forms/local.js";
import { nitscheForms } from "./forms/nitsche.js";
import { boundaryForms, wallFlowForms } from "./forms/transport.js";
import { observationSites } from "./observe.js";
import { femOptions } from "./options.js";
import { representation } from "./represent.js";
import { groupBy, Layout, type Resident } from "./space/layout.js";
import type { CornerShares } from "./space/nodes.js";
import { SpeciesFrame } from "./space/species-frame.js";
import { coupledModel } from "./tissue/coupling.js";
import { bulkReaction, wallForms } from "./tissue/forms.js";

const MIDPOINT = { points: [[0.5, 0.5]], weights: [1] };

export interface DualCells {
  readonly description: string;
  readonly mesh: SimplexMesh;
  readonly shares: CornerShares;
  /**
   * Diffusion and convection between the cells of one region, as amounts.
   * @param onEdges Gives sites at the middles of some edges, with the names in some formulas, and for each of the
   * species the entries of its block at their ends.
   */
  fluxes(
    species: readonly Species[],
    onEdges: (edges: MeshRegion, formulas: readonly Expr[]) => { sites: Sites; entries: Int32Array[] },
  ): Form[];
}

function boundaryTerms(layout: Layout, resident: Resident): Form[] {
  const { velocity, form } = resident.species;
  return [
    ...(velocity ? wallFlowForms(layout, resident, form === "advective" ? "influx" : "diffusiveInflux") : []),
    ...boundaryForms(layout, resident),
    ...nitscheForms(layout, resident),
  ];
}

export function dualCellSystem(context: DiscretisationContext, cells: DualCells): System {
  const model = coupledModel(context, femOptions.parse({}));
  const layout = new Layout(model, cells.mesh, 1, cells.shares);
  checkResidence(layout);
  const fluxes = groupBy(layout.residents, ({ species }) => species.region).flatMap((residents) =>
    cells.fluxes(
      residents.map(({ species }) => species),
      (edges, formulas) => ({
        sites: new SpeciesFrame(layout, edges, MIDPOINT, formulas),
        entries: residents.map(({ space }) => space.entriesOf(edges)),
      }),
    ),
  );
  const system = assembleSystem(context, {
    description: cells.description,
    blocks: layout.blocks(),
    forms: [
      ...localForms(layout, "storage", ({ name }) => sym(name), true),
      ...localForms(layout, "reaction", (species) => bulkReaction(model, species), true),
      ...poolForms(layout, true),
      ...exchangeForms(layout, true),
      ...wallForms(layout, true),
      ...fluxes,
      ...layout.residents.flatMap((resident) => boundaryTerms(layout, resident)),
    ],
    sitesFor: (observation) => observationSites(layout, true, observation),
    represent: representation(context, layout, "nodal"),
    display: displayOf(layout),
  });
  if (layout.mesh.tissue) return system;
  return withTransfer(context, withRelaxation(context, system), {
    space: layout,
    carriers: () => lagrangeCarriers(layout),
  });
}
