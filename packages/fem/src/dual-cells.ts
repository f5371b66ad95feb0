// Finite volumes round the vertices of a mesh are lumped linear elements in all but their inner fluxes. So they share
// the elements' regions, walls, exchanges, tissue, reports and transfers.
import { assembleSystem, IDENTITY, type Form, type Unknown } from "@morphogen/assembly";
import type { DiscretisationContext, DualCells, EdgeFluxes, System } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { lagrangeCarriers, withTransfer } from "./adapt/carriers.js";
import { exchangeForms, poolForms } from "./compartments/forms.js";
import { withRelaxation } from "./compartments/relaxation.js";
import { checkResidence } from "./compartments/residence.js";
import { displayOf } from "./display.js";
import { withLaw } from "./forms/cross-diffusion.js";
import { localForms } from "./forms/local.js";
import { nitscheForms } from "./forms/nitsche.js";
import { boundaryForms, wallFlowForms } from "./forms/transport.js";
import { observationSites } from "./observe.js";
import { femOptions } from "./options.js";
import { representation } from "./represent.js";
import { groupBy, Layout, type Resident } from "./space/layout.js";
import { SpeciesFrame } from "./space/species-frame.js";
import { coupledModel } from "./tissue/coupling.js";
import { bulkReaction, wallForms } from "./tissue/forms.js";

const MIDPOINT = { points: [[0.5, 0.5]], weights: [1] };

function edgeForms(layout: Layout, residents: readonly Resident[], edges: EdgeFluxes): Form[] {
  const { ends, known, fluxes } = edges;
  const region = { dimension: 1, simplices: ends };
  const sites = new SpeciesFrame(
    layout,
    region,
    MIDPOINT,
    fluxes.map(({ amount }) => amount),
  );
  for (const [name, values] of Object.entries(known)) sites.known[name] = { values, sampling: IDENTITY };
  const entries = Object.fromEntries(
    residents.map(({ species, space }) => [species.name, space.entriesOf(region)]),
  );
  const atEnds = (block: string, weights: readonly number[]): Unknown => ({
    block,
    sampling: { kind: "table", width: 2, indices: entries[block], table: Float64Array.from(weights) },
  });
  for (const { species } of residents)
    edges
      .namesAtEnds(species.name)
      .forEach((name, end) => (sites.unknown[name] = atEnds(species.name, [1 - end, end])));
  return groupBy(fluxes, ({ tag }) => tag).map((alike) => ({
    tag: alike[0].tag,
    sites,
    tests: alike.map(({ species, signs, amount }) => ({ ...atEnds(species, signs), integrand: amount })),
  }));
}

function boundaryTerms(layout: Layout, resident: Resident): Form[] {
  const { velocity, form } = resident.species;
  return [
    ...(velocity ? wallFlowForms(layout, resident, form === "advective" ? "influx" : "diffusiveInflux") : []),
    ...boundaryForms(layout, resident),
    ...nitscheForms(layout, resident),
  ];
}

export function assemble(context: DiscretisationContext, cells: DualCells): System {
  const model = coupledModel(context, femOptions.parse({}));
  const { mesh, shares } = cells;
  // Walls and estimators see a transport law through the species. The inner fluxes take it by themselves.
  const layout = new Layout(withLaw(model, context.bindings.transport, mesh.spaceDimension), mesh, 1, shares);
  checkResidence(layout);
  const fluxes = groupBy(layout.residents, ({ species }) => species.region).flatMap((residents) =>
    cells
      .fluxesOf(model.species.filter(({ name }) => residents.some(({ species }) => species.name === name)))
      .flatMap((edges) => edgeForms(layout, residents, edges)),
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
