import type { Form, Scheme } from "@morphogen/assembly";
import type { DisplayMesh } from "@morphogen/core";
import { shapeOf } from "../lattice/line.js";
import { Points, testFrom } from "../lattice/points.js";
import { nodalFields } from "../nodal.js";
import { faceForms } from "./faces.js";
import { observationSites } from "./observations.js";
import { patchesOf } from "./patches.js";
import type { Problem } from "./problem.js";
import { seriesForms } from "./series.js";
import { Wall } from "./wall.js";

export interface GridScheme extends Scheme {
  readonly walls: readonly Wall[];
  /** The forms of the transport along each axis, walls included. */
  readonly axisForms: readonly (readonly Form[])[];
}

const STENCIL_NAMES = {
  central: "cell-centred differences",
  ecdf: "extended central differences",
  spectral: "spectral series",
};

export function describe({ lattice, model, options }: Problem): string {
  const flows = options.stencil !== "spectral" && model.species.some(({ velocity }) => velocity);
  return (
    `grid of ${shapeOf(lattice).join(" × ")} nodes, ${STENCIL_NAMES[options.stencil]}` +
    (flows ? `, ${options.convection} convection` : "")
  );
}

export function gridScheme(problem: Problem): GridScheme {
  const { lattice, model } = problem;
  const nodes = new Points(lattice);
  const sites = nodes.sites(model.species);
  const walls = patchesOf(problem).map((patch) => new Wall(problem, patch));
  const axisForms = lattice.map(({ spectral }, axis) =>
    spectral
      ? seriesForms(problem, nodes, axis)
      : [
          ...faceForms(problem, axis),
          ...walls.filter(({ patch }) => patch.side.axis === axis).flatMap((wall) => wall.forms()),
        ],
  );
  const reactions = model.species.map(({ name, reaction }) => testFrom(name, nodes.value, reaction));
  const mesh: DisplayMesh = { kind: "lattice", edges: lattice.map(({ edges }) => edges) };
  return {
    description: describe(problem),
    forms: [...axisForms.flat(), { tag: "reaction", sites, tests: reactions }],
    walls,
    axisForms,
    sitesFor: (observation) => observationSites(problem, sites, observation),
    ...nodalFields(model.species, sites, mesh, "cells"),
  };
}
