// Vertex-centred volumes for species on regions, surfaces, tissues and adapted meshes. Only their inner fluxes are
// made here; all else is that of lumped linear elements.
import type { Form, Sites } from "@morphogen/assembly";
import {
  dependenciesOf,
  diffusionFormulas,
  InputError,
  type DiscretisationContext,
  type MatrixLaw,
  type Species,
  type System,
} from "@morphogen/core";
import { add, mul, type Expr } from "@morphogen/expr";
import { dualCellSystem, type DualCells } from "@morphogen/fem";
import type { SimplexMesh } from "@morphogen/mesh";
import { twoPointForms, type FaceSites } from "../scheme/faces.js";
import { SiteNames } from "../scheme/layout.js";
import { checkTensor } from "../scheme/refusals.js";
import { remembered, weighing } from "../volumes/samplings.js";
import type { Faces } from "../volumes/volumes.js";
import { vertexCells } from "./cells.js";

const NOT_MONOTONE =
  "Some faces of the finite volumes have a negative area, as the mesh is not Delaunay within each species' region. The results converge and keep their mass, but a steep front may undershoot.";

/** On a face of negative area, upwinding would take diffusion away. */
const centralFlux: FaceSites["carried"] = (speed, _, left, right) => mul(speed, 0.5, add(left, right));

/** A boundary value that follows the solution is imposed through the species' own flux, which lacks the law's. */
function checkLaw({ model }: DiscretisationContext, law: MatrixLaw<Expr>): void {
  for (const { name, boundary } of model.species.filter((one) => law.species.includes(one.name))) {
    const conditions = [boundary.elsewhere, ...boundary.regions.map(({ condition }) => condition)];
    const values = conditions.flatMap(({ kind, formula }) => (kind === "value" ? formula : []));
    if (dependenciesOf(model, values).solution)
      throw new InputError(
        "Under a transport law, a boundary value can depend on the solution only on a plain box. State it as an influx.",
        { path: ["species", name, "boundary"] },
      );
  }
}

function faceSites(
  faces: Faces,
  species: readonly Species[],
  middles: { sites: Sites; entries: Int32Array[] },
): FaceSites {
  const sites = new SiteNames(faces.measure.length);
  for (const names of ["known", "unknown", "derived"] as const)
    Object.assign(sites[names], middles.sites[names]);
  const ends = Object.fromEntries(species.map(({ name }, index) => [name, middles.entries[index]]));
  for (const { name } of species) {
    sites.unknown[`#left ${name}`] = { block: name, sampling: weighing(ends[name], [1, 0]) };
    sites.unknown[`#right ${name}`] = { block: name, sampling: weighing(ends[name], [0, 1]) };
  }
  const area = sites.column("#area", faces.measure);
  const into = remembered((entries: Int32Array) =>
    remembered((signs: readonly number[]) => weighing(entries, signs)),
  );
  return {
    sites,
    faces,
    test: (name, signs, flux) => ({
      block: name,
      sampling: into(ends[name])(signs),
      integrand: mul(area, flux),
    }),
  };
}

export function dualSystem(context: DiscretisationContext, mesh: SimplexMesh, law?: MatrixLaw<Expr>): System {
  if (law) checkLaw(context, law);
  const { kind, shares, facesIn } = vertexCells(context, mesh);
  const fluxes: DualCells["fluxes"] = (species, onEdges) => {
    const found = facesIn(species[0].region);
    const entries = species.flatMap(({ name }) => law?.matrix[law.species.indexOf(name)] ?? []);
    const formulas = [
      ...entries,
      ...species.flatMap((one) => [...diffusionFormulas(one), ...(one.velocity ?? [])]),
    ];
    if (!found || formulas.length === 0) return [];
    const { positive, negative } = found;
    for (const one of species) checkTensor(one, [positive, negative]);
    const across = (faces: Faces, carried?: FaceSites["carried"]): Form[] => {
      if (faces.ends.length === 0) return [];
      const middles = onEdges({ dimension: 1, simplices: faces.ends }, formulas);
      return twoPointForms({ ...faceSites(faces, species, middles), carried }, species, law);
    };
    if (negative.ends.length > 0) context.services.logger.warn(NOT_MONOTONE);
    return [...across(positive), ...across(negative, centralFlux)];
  };
  return dualCellSystem(context, {
    description: `fvm on the ${kind} cells of the vertices`,
    mesh,
    shares,
    fluxes,
  });
}
