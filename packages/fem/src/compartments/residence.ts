import {
  AXES,
  dependenciesOf,
  diffusionFormulas,
  gradientName,
  InputError,
  type KeyPath,
  type Species,
} from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import { vertexCount, WHOLE_DOMAIN, type MeshRegion } from "@morphogen/mesh";
import { hostsOf } from "../sites/hosts.js";
import { regionOf, wallsOf } from "../space/walls.js";
import { bulkReaction } from "../tissue/forms.js";
import { namesWall } from "../tissue/geometry.js";
import type { Habitat } from "./habitat.js";
import { whereabouts } from "./meeting.js";

function livesOn({ mesh, pools }: Habitat, species: Species, region: MeshRegion): boolean {
  const pool = pools.find((other) => other.species === species);
  if (pool) return pool.entriesOf(region) !== undefined;
  if (species.region === WHOLE_DOMAIN) return true;
  return hostsOf(region, regionOf(mesh, species.region), vertexCount(mesh)) !== undefined;
}

/** Refuses, with the names and the key, a formula that uses a species where it does not live. */
export function checkResidence(habitat: Habitat): void {
  const { model, mesh } = habitat;
  const check = (formulas: readonly Expr[], region: MeshRegion, place: string, path: KeyPath): void => {
    const names = namesIn(...formulas);
    const stray = model.species
      .filter(({ name }) => names.has(name) || AXES.some((_, axis) => names.has(gradientName(name, axis))))
      .find((guest) => !livesOn(habitat, guest, region));
    if (!stray) return;
    throw new InputError(
      `This uses ${whereabouts(stray)} outside its region: it is needed ${place}. To couple species where they meet, use an exchange.`,
      { path },
    );
  };
  for (const species of model.species) {
    const { name, boundary } = species;
    const terms = {
      reaction: [bulkReaction(model, species)],
      diffusion: diffusionFormulas(species),
      velocity: species.velocity ?? [],
    };
    if (species.partition !== "walls" && namesWall(species.initial))
      throw new InputError('Only a species with "uniform: wall" can start from a quantity of a wall.', {
        path: ["species", name, "initial"],
      });
    const home = regionOf(mesh, species.region);
    for (const [key, formulas] of Object.entries(terms))
      check(formulas, home, `wherever ${whereabouts(species)} lives`, ["species", name, key]);

    const given = [boundary.elsewhere.formula, ...boundary.regions.map(({ condition }) => condition.formula)];
    if (!dependenciesOf(model, given).solution) continue;
    const path = ["species", name, "boundary"];
    for (const { condition, region } of wallsOf(mesh, species))
      check([condition.formula], region, `on the boundary of ${whereabouts(species)}`, path);
  }
  habitat.meetings.forEach(({ exchange: { from, to, rate }, region }, index) =>
    check([rate], region, `wherever ${from} and ${to} meet`, ["exchanges", index, "rate"]),
  );
}
