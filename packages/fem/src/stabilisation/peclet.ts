import { assembleSystem } from "@morphogen/assembly";
import { add, apply, div, mul, namesIn, type Expr } from "@morphogen/expr";
import { diffused } from "../forms/fluxes.js";
import { simplexRule } from "../reference/quadrature.js";
import type { Frame } from "../sites/frame.js";
import { combination, dot, lengthOf, type ExprVector } from "../sites/vectors.js";
import { SpeciesFrame } from "../space/species-frame.js";
import type { Flow, Problem } from "./problem.js";

/** How a flow compares with a cell. The length h is taken along the flow (Tezduyar, 2000), between nodes. */
export interface CellFlow {
  /** 2|b|/h. */
  readonly rate: Expr;
  /** |b|h/(2D), with D along the flow. It is infinite without diffusion, and undefined where `rate` is 0. */
  readonly peclet: Expr;
}

/** The part of a vector that lies along the cells. */
function tangential({ map }: Frame, vector: ExprVector): ExprVector {
  if (map.edges.length === vector.length) return vector;
  return combination(
    map.cornerGradients.slice(1).map((gradient) => dot(gradient, vector)),
    map.edges,
    vector.length,
  );
}

export function cellFlow(frame: Frame, { resident, velocity }: Flow): CellFlow {
  const crossings = frame.map.cornerGradients.map((gradient) => apply("abs", dot(velocity, gradient)));
  const rate = mul(resident.space.nodes.order, add(...crossings));
  const along = tangential(frame, velocity);
  const square = dot(along, along);
  // Under a transport law, a species' own share of a sound matrix may be negative.
  const own = dot(along, diffused(resident.species, along));
  const diffusivity = div(resident.species.drive ? apply("max", own, 0) : own, square);
  return { rate, peclet: div(square, mul(rate, diffusivity)) };
}

export interface FlowSurvey extends Flow {
  readonly topSpeed: number;
  readonly topPeclet: number;
}

/** Unevenly spread over a run, so that a periodic flow is not caught at rest each time. */
const SURVEY_TIMES = [0, 0.13, 0.38, 0.71, 1];

/** The largest speed and cell Péclet number of each flow, for the initial data and at a few times. */
export function surveyFlows({ context, layout, galerkin }: Problem, flows: readonly Flow[]): FlowSurvey[] {
  const { start, end } = context.time ?? { start: 0, end: 0 };
  return context.arena.withScratch((arena) => {
    const probe = assembleSystem({ ...context, arena }, { ...galerkin, forms: [] });
    const u = arena.vector(probe.size);
    probe.initial(start, u);
    return flows.map((flow) => {
      const { species, region } = flow.resident;
      const formulas = [...flow.velocity, ...diffused(species, flow.velocity)];
      const frame = new SpeciesFrame(layout, region, simplexRule(region.dimension, 1), formulas);
      const shares = namesIn(...formulas).has("t") ? SURVEY_TIMES : [0];
      const top = (formula: Expr): number =>
        Math.max(
          ...shares.map((share) =>
            probe
              .evaluator(start + share * (end - start), u)
              .sample(frame, formula)
              .reduce((largest, value) => (value > largest ? value : largest), 0),
          ),
        );
      return {
        ...flow,
        topSpeed: top(lengthOf(flow.velocity)),
        topPeclet: top(cellFlow(frame, flow).peclet),
      };
    });
  });
}
