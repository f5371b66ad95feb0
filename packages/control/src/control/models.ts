// The models that the study derives from the one in the file, which holds the controls and the adjoints as species.
import {
  dependenciesOf,
  type BoundaryCondition,
  type Discretisation,
  type Model,
  type Problem,
  type Species,
} from "@morphogen/core";
import { ZERO } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { embeddedRegion, followsCharacteristics } from "./check.js";
import type { ControlKeys, ControlOptions } from "./options.js";
import { withSubregionControls } from "./subregions.js";

export const adjointName = (species: string): string => `adjoint_${species}`;
export const activeName = (control: string): string => `active_${control}`;

export function isBounded({ min, max }: ControlKeys): boolean {
  return min !== undefined || max !== undefined;
}

export function isPointwise({ method, controls }: ControlOptions, name: string): boolean {
  return method === "one-shot" || controls[name]?.space === "pointwise";
}

/** A species with the same unknowns as this one, and as little of its equation as that allows. */
export function inert(species: Species): Species {
  return {
    ...species,
    velocity: undefined,
    efflux: undefined,
    reaction: ZERO,
    splitReaction: undefined,
    initial: ZERO,
  };
}

/** Species that hold the adjoint of each state, for reports and pictures. */
export function adjointFields(species: readonly Species[], { controls }: ControlOptions): Species[] {
  const model: Model = { species, parameters: {}, inputs: [], exchanges: [] };
  const homogeneous = ({ kind, formula }: BoundaryCondition): BoundaryCondition => ({
    kind: kind === "value" && !dependenciesOf(model, [formula]).solution ? "value" : "influx",
    formula: ZERO,
  });
  return species
    .filter(({ name }) => !Object.hasOwn(controls, name))
    .map((state) => ({
      ...inert(state),
      name: adjointName(state.name),
      boundary: {
        elsewhere: homogeneous(state.boundary.elsewhere),
        regions: state.boundary.regions.map((entry) => ({
          ...entry,
          condition: homogeneous(entry.condition),
        })),
      },
    }));
}

/**
 * A scheme without species on regions holds a control everywhere, and so does a grid that would otherwise lose its
 * fast paths. The search then keeps it at 0 outside its region.
 */
export function embedControls(
  model: Model,
  { name: scheme, treats, wraps }: Discretisation,
  { controls }: ControlOptions,
): Model {
  const statesFillDomain = model.species.every(
    ({ name, region }) => region === WHOLE_DOMAIN || Object.hasOwn(controls, name),
  );
  if (wraps || (treats.includes("species-regions") && !(scheme === "grid" && statesFillDomain))) return model;
  const species = model.species.map((one) =>
    Object.hasOwn(controls, one.name) ? { ...one, region: WHOLE_DOMAIN } : one,
  );
  return { ...model, species };
}

export interface Roles {
  readonly states: readonly Species[];
  readonly controls: readonly Species[];
  readonly adjoints: readonly Species[];
}

/** The species of the file by their part, with the controls in the spaces where they are sought. */
export function rolesOf({ model, discretisation, domain }: Problem, options: ControlOptions): Roles {
  const isControl = ({ name }: Species): boolean => Object.hasOwn(options.controls, name);
  const others = model.species.filter((one) => !isControl(one));
  const inSpace = (control: Species): Species => {
    const keys: ControlKeys = options.controls[control.name] ?? {};
    if (control.uniform) return control;
    const region = embeddedRegion(control, keys);
    // A control on a wall is the value in the cell beside it.
    if (region && domain.regions.get(region) !== domain.dimension) return { ...control, values: "cells" };
    if (keys.space) return { ...control, values: keys.space === "nodes" ? "nodes" : "cells" };
    if (options.controlMesh || followsCharacteristics(discretisation)) return { ...control, values: "cells" };
    return isBounded(keys) ? { ...control, values: "nodes" } : control;
  };
  return {
    states: others.slice(0, others.length / 2),
    controls: model.species.filter(isControl).map(inSpace),
    adjoints: others.slice(others.length / 2),
  };
}

/** The file's model with other species, ready for a discretisation. */
export function modelWith(problem: Problem, options: ControlOptions, species: readonly Species[]): Model {
  return withSubregionControls(
    { ...problem, model: { ...problem.model, species } },
    Object.keys(options.controls),
  );
}
