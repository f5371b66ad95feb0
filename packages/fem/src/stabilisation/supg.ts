// Streamline upwind Petrov–Galerkin (Brooks and Hughes, 1982): the whole residual is also tested with τ b·∇v.
import type { Form } from "@morphogen/assembly";
import { apply, differentiate, div, mul, neg, num, ONE, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import { gainsOf } from "../compartments/meeting.js";
import { diffused, diffusiveInflow, gradientOf } from "../forms/fluxes.js";
import { lagrangeElement } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import { dot, scaled } from "../sites/vectors.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { cellFlow } from "./peclet.js";
import { followsState, type Flow, type Problem } from "./problem.js";
import { rateBlock } from "./rate.js";

/** Whether the test function changes in a way that is not known beforehand, and so cannot enter the storage. */
export function needsRate(problem: Problem, { velocity }: Flow): boolean {
  return problem.context.time !== undefined && followsState(problem, velocity);
}

/** coth Pe − 1/Pe, by its expansions where that would cancel or overflow. */
function upwinding(peclet: Expr): Expr {
  const moderate = sub(div(1, apply("tanh", peclet)), div(1, peclet));
  const small = mul(div(peclet, 3), sub(1, div(mul(peclet, peclet), 15)));
  return apply("if", apply("<", peclet, 2e-3), small, apply("if", apply("<", peclet, 1e16), moderate, 1));
}

function tauOf(problem: Problem, frame: SpeciesFrame, flow: Flow): Expr {
  const { tau, tauFactor } = problem.options;
  if (tau !== undefined) return num(tau);
  const { species } = flow.resident;
  const { rate, peclet } = cellFlow(frame, flow);
  const isStored = problem.context.time && !needsRate(problem, flow);
  const unsteadyDiffusion = isStored && followsState(problem, diffused(species, flow.velocity));
  const pureFlow = !species.diffusion || unsteadyDiffusion;
  const share =
    tauFactor === undefined
      ? pureFlow
        ? ONE
        : upwinding(peclet)
      : mul(2 * tauFactor, pureFlow ? ONE : apply(">=", peclet, 0.5));
  return apply("if", apply(">", rate, 0), div(share, rate), 0);
}

/** An exchange over cells of the species' own region is a source there. One over facets is a wall's flux instead. */
function exchangeForms(problem: Problem, flow: Flow): Form[] {
  const { layout } = problem;
  const { resident, velocity } = flow;
  return gainsOf(layout.meetings, resident.species)
    .filter(({ region }) => region.dimension === resident.region.dimension)
    .map(({ formula: gain, region }) => {
      const formulas = [...scaled(gain, velocity), ...diffused(resident.species, velocity)];
      const sites = SpeciesFrame.integrating(layout, region, formulas, layout.order - 1);
      const flux = scaled(mul(gain, tauOf(problem, sites, flow)), velocity);
      return { tag: "exchange", sites, tests: sites.fieldOf(resident).testGradient(flux) };
    });
}

export function supgForms(problem: Problem, flow: Flow): Form[] {
  const { layout, context } = problem;
  const { resident, velocity } = flow;
  const { species, region } = resident;
  const u = sym(species.name);
  const gradient = gradientOf(species, velocity.length);
  const diffusive = diffusiveInflow(species, velocity.length);

  // All parts share one rule, so that they cancel point by point where the residual vanishes.
  const parts = [u, species.reaction, dot(velocity, gradient), ...diffusive];
  const weighted = velocity.flatMap((component) => scaled(component, parts));
  const rule = simplexRule(region.dimension, layout.quadratureDegree(weighted, layout.order - 1));
  const sites = new SpeciesFrame(layout, region, rule, weighted);
  const field = sites.fieldOf(resident);
  const direction = scaled(tauOf(problem, sites, flow), velocity);
  const tested = (tag: Form["tag"], part: Expr, along = direction): Form => ({
    tag,
    sites,
    tests: field.testGradient(scaled(part, along)),
  });
  const carried =
    species.form === "advective" ? dot(velocity, gradient) : sites.divergence(scaled(u, velocity));
  const forms = [
    tested("convection", neg(carried)),
    tested("diffusion", sites.divergence(diffusive)),
    tested("reaction", species.reaction),
    ...exchangeForms(problem, flow),
  ];
  if (needsRate(problem, flow)) {
    const element = lagrangeElement(region.dimension, layout.order);
    const rate = sites.field(rateBlock(species), element, resident.space.entriesOf(region));
    return [...forms, tested("convection", neg(rate.value))];
  }
  // d/dt of the storage also acts on a test function that turns with time, and this takes that part out again.
  const turning = direction.map((entry) => (context.time ? differentiate(entry, "t") : ZERO));
  return [...forms, tested("storage", u), tested("convection", u, turning)];
}
