import { assembleSystem, withCompartments } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { accelerate } from "./fast/accelerate.js";
import { Line } from "./lattice/line.js";
import type { GridOptions } from "./options.js";
import { checkProblem } from "./scheme/refusals.js";
import { gridScheme } from "./scheme/scheme.js";

export function discretise(context: DiscretisationContext, options: GridOptions): Promise<System> {
  return withCompartments(context, (own) => discretiseFields(own, options));
}

export function discretiseFields(context: DiscretisationContext, options: GridOptions): System {
  const {
    model,
    domain: { box },
  } = context;
  if (!box) {
    const other = context.domain.dimension === 0 ? "well-mixed" : "fem";
    throw new InputError(`"grid" needs a domain of type box. Choose "${other}" for this one.`, {
      path: ["discretisation"],
    });
  }
  const problem = { model, box, options, lattice: box.axes.map((axis) => new Line(axis, options.stencil)) };
  checkProblem(problem);
  const scheme = gridScheme(problem);
  const system = assembleSystem(context, scheme);
  return accelerate(context, problem, scheme, system);
}
