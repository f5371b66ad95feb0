import type { Scheme } from "@morphogen/assembly";
import type { DiscretisationContext } from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import type { FemOptions } from "../options.js";
import type { Layout, Resident } from "../space/layout.js";
import type { ExprVector } from "../sites/vectors.js";

/** What each way of stabilising convection starts from. */
export interface Problem {
  readonly context: DiscretisationContext;
  readonly layout: Layout;
  readonly galerkin: Scheme;
  readonly options: FemOptions;
}

/** A species that is carried, and its velocity. */
export interface Flow {
  readonly resident: Resident;
  readonly velocity: ExprVector;
}

export function flowsOf({ residents }: Layout): Flow[] {
  return residents.flatMap((resident) => {
    const { velocity } = resident.species;
    return velocity && resident.region.dimension > 0 ? { resident, velocity } : [];
  });
}

/** Whether formulas change in a run other than through `t`: with a species, or with an input that moves. */
export function followsState({ context, layout }: Problem, formulas: readonly Expr[]): boolean {
  const moves = (name: string): boolean =>
    context.model.inputs.includes(name) && context.bindings.inputs[name].timeDependent;
  return [...namesIn(...formulas)].some((name) => layout.names.has(name) || moves(name));
}
