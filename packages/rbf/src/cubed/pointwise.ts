import {
  assembleSystem,
  IDENTITY,
  type Sampling,
  type Sites,
  type Test,
  type Unknown,
  type WeightedSites,
} from "@morphogen/assembly";
import { AXES, gradientName, InputError } from "@morphogen/core";
import type { DiscretisationContext, Observation, System } from "@morphogen/core";
import { mul, ONE, sym, type Expr } from "@morphogen/expr";
import { formatPoint, triple, WHOLE_DOMAIN, type Domain, type Point } from "@morphogen/mesh";
import { knownTriples, NORMAL, tangential } from "../support.js";
import type { Calculus } from "./calculus.js";
import type { FaceGrid } from "./faces.js";
import { pullsOn } from "./pulls.js";

export type Sphere = NonNullable<Domain["sphere"]>;

/** `at` takes points up to this share of the radius off the sphere. */
const SLACK = 0.05;

export const coefficientName = (species: string, index: number): string => `#coefficient ${index} ${species}`;
export const velocityNames = (species: string): string[] =>
  AXES.map((axis) => `#velocity ${axis} ${species}`);
export const gradientNames = (species: string): string[] =>
  AXES.map((_, axis) => gradientName(species, axis));

/** The weights of the values at the grid points in the blend at one point. */
function interpolationRow(grid: FaceGrid, direction: Point): Sampling {
  const { size, ticks } = grid;
  const [indices, weights]: number[][] = [[], []];
  for (const { face, t, p } of grid.facesAt(direction)) {
    const [alongT, alongP] = [t, p].map((place) =>
      grid.cardinals(place).map((weight, j) => weight * grid.window(ticks[j])),
    );
    for (let at = 0; at < size * size; at++) {
      indices.push(face * size * size + at);
      weights.push(alongT[at % size] * alongP[Math.floor(at / size)]);
    }
  }
  const total = weights.reduce((sum, weight) => sum + weight);
  return {
    kind: "rows",
    width: indices.length,
    indices: Int32Array.from(indices),
    weights: Float64Array.from(weights, (weight) => weight / total),
  };
}

/**
 * The model's formulas at the grid points, as a system of their own whose state holds u and its gradient without
 * the window. Its reaction is windowed; its other terms write diffusivities and velocities to blocks of their own.
 */
export function pointwiseSystem(
  context: DiscretisationContext,
  calculus: Calculus,
  { centre, radius }: Sphere,
  viscosity: number,
): System {
  const { species } = context.model;
  const { grid, length } = calculus;
  const fieldNames = species.flatMap(({ name }) => [name, ...gradientNames(name)]);
  const sampled = (sampling: Sampling): Record<string, Unknown> =>
    Object.fromEntries(fieldNames.map((block) => [block, { block, sampling }]));
  const placed = (directions: Float64Array): Sites["known"] =>
    knownTriples(
      AXES,
      directions.map((x, at) => centre[at % 3] + radius * x),
    );
  const normals = calculus.directions();
  const sites: Sites = {
    elements: length,
    pointsPerElement: 1,
    known: {
      ...placed(normals),
      ...knownTriples(NORMAL, normals),
      "#window": { values: calculus.window.values.slice(), sampling: IDENTITY },
    },
    unknown: sampled(IDENTITY),
  };

  function sitesFor(observation: Observation): WeightedSites {
    if (observation.region !== WHOLE_DOMAIN)
      throw new InputError(
        'cubed-sphere reports on the whole sphere only. Multiply by a condition such as (z > 0), or use "rbf-pu".',
      );
    if (observation.kind !== "at") {
      const known = { ...sites.known, "#area": { values: calculus.areas(), sampling: IDENTITY } };
      return { sites: { ...sites, known }, weight: mul(sym("#window"), sym("#area")) };
    }
    const offset = Float64Array.from(observation.point, (x, axis) => x - centre[axis]);
    const distance = Math.hypot(...offset);
    if (!(Math.abs(distance - radius) <= SLACK * radius))
      throw new InputError(
        `The point ${formatPoint(observation.point)} lies off the sphere. Choose one on it.`,
      );
    const direction = offset.map((x) => x / distance);
    const unknown = sampled(interpolationRow(grid, triple(direction, 0)));
    return { sites: { elements: 1, pointsPerElement: 1, known: placed(direction), unknown }, weight: ONE };
  }

  const write = (block: string, integrand: Expr): Test => ({ block, sampling: IDENTITY, integrand });
  const diffusivities = species.flatMap((own) =>
    pullsOn(context, own, viscosity).map(({ coefficient }, at) =>
      write(coefficientName(own.name, at), coefficient),
    ),
  );
  const velocities = species.flatMap(({ name, velocity }) =>
    velocity ? tangential(velocity).map((b, axis) => write(velocityNames(name)[axis], b)) : [],
  );
  const names = [...fieldNames, ...[...diffusivities, ...velocities].map(({ block }) => block)];
  return assembleSystem(context, {
    description: "formulas at the grid points",
    blocks: names.map((name) => ({ name, size: length })),
    forms: [
      {
        tag: "reaction",
        sites,
        tests: species.map(({ name, reaction }) => write(name, mul(sym("#window"), reaction))),
      },
      { tag: "diffusion", sites, tests: diffusivities },
      { tag: "convection", sites, tests: velocities },
    ],
    sitesFor: (observation) => [sitesFor(observation)],
    represent: (formulas, evaluator) =>
      Object.fromEntries(
        Object.entries(formulas).map(([name, formula]) => [
          name,
          evaluator.sample(sites, mul(sym("#window"), formula)),
        ]),
      ),
    display: () => [],
  });
}
