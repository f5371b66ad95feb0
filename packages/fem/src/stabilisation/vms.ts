// The projection-based variational multiscale method (Çıbık and Yılmaz, 2018): added diffusion
// σ((I − P)∇u, (I − P)∇v) acts only on gradients that a coarse space cannot hold. P∇u is kept as an
// algebraic unknown, since eliminating it would fill the matrix.
import { assembleSystem, type BlockLayout, type Form } from "@morphogen/assembly";
import type { System } from "@morphogen/core";
import { ONE, sub, ZERO } from "@morphogen/expr";
import { solveAffine } from "../auxiliary.js";
import { completing } from "../constraints.js";
import { simplexRule } from "../reference/quadrature.js";
import { combination, dot, scaled } from "../sites/vectors.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { coarseSpace, meshSpacing } from "./coarse-space.js";
import type { FlowSurvey } from "./peclet.js";
import type { Problem } from "./problem.js";

const CONSTANT = { dimension: 0, basis: [ONE] };
const ONE_POINT = { elements: 1, pointsPerElement: 1, known: {}, unknown: {} };

interface Multiscale {
  readonly description: string;
  readonly block: BlockLayout;
  readonly diffusion: Form;
  /** The rows that define the coarse gradient. */
  readonly projection: Form;
}

function multiscale(problem: Problem, { resident, topSpeed }: FlowSurvey): Multiscale {
  const { layout, options } = problem;
  const { region, species } = resident;
  const viscosity = options.viscosity ?? meshSpacing(problem, region) * topSpeed;
  const { description, size, modes } = coarseSpace(problem, resident);
  const name = `coarse gradient of ${species.name}`;
  const sites = new SpeciesFrame(layout, region, simplexRule(region.dimension, 2 * layout.order - 2), []);
  const field = sites.fieldOf(resident);
  const coefficients = modes.map(({ indices }) => sites.field(name, CONSTANT, indices));
  const vectors = modes.map((mode) => mode.vector(sites));
  const coarse = combination(
    coefficients.map(({ value }) => value),
    vectors,
    field.gradient.length,
  );
  const fluctuation = scaled(
    viscosity,
    field.gradient.map((entry, axis) => sub(entry, coarse[axis])),
  );
  return {
    description: `σ = ${Number(viscosity.toPrecision(3))}, ${description}`,
    block: { name, size, fixed: [{ sites: ONE_POINT, formula: ZERO }], algebraic: true },
    diffusion: { tag: "diffusion", sites, tests: field.testGradient(scaled(-1, fluctuation)) },
    projection: {
      tag: "diffusion",
      sites,
      tests: coefficients.flatMap((coefficient, mode) => coefficient.test(dot(fluctuation, vectors[mode]))),
    },
  };
}

export function withVms(problem: Problem, flows: readonly FlowSurvey[]): System {
  const { context, galerkin, options } = problem;
  const atRest = flows.filter(({ topSpeed }) => options.viscosity === undefined && topSpeed === 0);
  for (const { resident } of atRest) {
    context.services.logger.warn(
      `The flow of ${resident.species.name} starts at rest, so vms adds nothing. Set "viscosity".`,
    );
  }
  const parts = flows.filter((flow) => !atRest.includes(flow)).map((flow) => multiscale(problem, flow));
  const projected = parts.filter(({ projection }) => projection.tests.length > 0);
  const system = assembleSystem(context, {
    ...galerkin,
    description: `${galerkin.description}, vms (${[...new Set(parts.map((part) => part.description))].join("; ")})`,
    blocks: [...galerkin.blocks, ...projected.map(({ block }) => block)],
    forms: [...galerkin.forms, ...parts.flatMap(({ diffusion, projection }) => [diffusion, projection])],
  });

  // A state must satisfy its constraints from the start.
  return completing(system, context.model, (t, out) => {
    projected.forEach(({ projection }, index) => {
      const atZero = system.evaluator(t, out).integrate(projection.sites, projection.tests);
      const coefficients = solveAffine(context, projection, atZero);
      out.values.set(coefficients, system.blocks[galerkin.blocks.length + index].start);
    });
  });
}
