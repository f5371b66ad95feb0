import { IDENTITY, type Form, type Test } from "@morphogen/assembly";
import {
  InputError,
  otherName,
  TISSUE_QUANTITIES,
  tissueName,
  type Model,
  type Species,
} from "@morphogen/core";
import { mul, namesIn, neg, sym, ZERO, type Expr } from "@morphogen/expr";
import { simplexMeasures, type MeshRegion } from "@morphogen/mesh";
import type { Habitat } from "../compartments/habitat.js";
import { nodalRule } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import { regionOf } from "../space/walls.js";
import { namesWall, tissueOf } from "./geometry.js";
import { whereOpen } from "./open-walls.js";
import { WallSites } from "./wall-sites.js";

/** Whether a reaction must be taken on the walls: it looks across them, or is a cell's and names what lies on them. */
export function reactsOnWalls({ species: all }: Model, { reaction, uniform, partition }: Species): boolean {
  const names = namesIn(reaction);
  const sided = [...all.map(({ name }) => name), ...Object.values(TISSUE_QUANTITIES).flat().map(tissueName)];
  if (sided.some((name) => names.has(otherName(name)))) return true;
  const onWalls =
    namesWall(reaction) || all.some((other) => other.partition === "walls" && names.has(other.name));
  return onWalls && uniform && partition === "cells";
}

/** The reaction that is integrated over a species' own region. */
export function bulkReaction(model: Model, species: Species): Expr {
  return species.partition && reactsOnWalls(model, species) ? ZERO : species.reaction;
}

/** What turns an integral over a part's walls into its mean there, times the measure of the part. */
function averagingFactor(habitat: Habitat, species: Species, region: MeshRegion, sites: WallSites): Expr {
  const geometry = tissueOf(habitat.mesh);
  const [sizes, walls] = [0, 1].map(() => new Float64Array(geometry.tissue.labels.length));
  const cells = geometry.partsOf("cells", region) ?? [];
  simplexMeasures(habitat.mesh, region).forEach((measure, simplex) => (sizes[cells[simplex]] += measure));
  sites.weights.forEach((weight, point) => (walls[sites.cells[point]] += weight));
  const lone = sizes.findIndex((size, cell) => size > 0 && walls[cell] === 0);
  if (lone >= 0) {
    throw new InputError(
      `This is averaged over the walls of each cell, but cell ${geometry.tissue.labels[lone][0]} has none.`,
      {
        path: ["species", species.name, "reaction"],
      },
    );
  }
  sites.known["#factor"] = {
    values: Float64Array.from(sites.cells, (cell) => sizes[cell] / walls[cell]),
    sampling: IDENTITY,
  };
  return sym("#factor");
}

/** Effluxes, each assembled once and tested with opposite signs on the two sides, and reactions on the walls. */
export function wallForms(habitat: Habitat, lumped = false): Form[] {
  const { model, mesh, order } = habitat;
  if (!mesh.tissue) return [];
  const rule = lumped
    ? nodalRule(mesh.dimension - 1, order === 2 ? 2 : 1)
    : simplexRule(mesh.dimension - 1, 2 * order + 1);
  return model.species.flatMap((species) => {
    const { name, efflux, reaction, uniform, partition } = species;
    const reacts = reactsOnWalls(model, species);
    if (!efflux && !reacts) return [];
    const region = regionOf(mesh, species.region);
    const sites = new WallSites(habitat, region, rule);
    if (sites.elements === 0 && mesh.tissue?.labels.length !== 1)
      throw new InputError(`${name} lives on both sides of no wall, so nothing can cross.`, {
        path: ["species", name],
      });
    const forms: Form[] = [];
    if (efflux) {
      // Leaving out the closed parts of walls keeps the factors of the matrix sparse.
      const kept = whereOpen(sites, efflux);
      const open = kept ? new WallSites(habitat, region, rule, kept) : sites;
      open.admit(efflux, ["species", name]);
      const passing = (role: "test" | "intake"): Test[] => [
        ...open.test(species, 0, neg(efflux), role),
        ...open.test(species, 1, efflux, role),
      ];
      forms.push(
        { tag: "exchange", sites: open, tests: passing("test") },
        { tag: "diffusion", sites: open, tests: passing("intake") },
      );
    }
    if (reacts) {
      sites.admit(reaction, ["species", name, "reaction"]);
      const factor = uniform && partition === "cells" ? averagingFactor(habitat, species, region, sites) : 1;
      forms.push({ tag: "reaction", sites, tests: sites.test(species, 0, mul(factor, reaction)) });
    }
    return forms;
  });
}
