import { assembleSystem, withCompartments } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { accelerate } from "./fast/accelerate.js";
import { Line } from "./lattice/line.js";
import type { GridOptions } from "./options.js";
import type { Problem } from "./scheme/problem.js";
import { checkProblem } from "./scheme/refusals.js";
import { gridScheme } from "./scheme/scheme.js";

export async function discretise(context: DiscretisationContext, options: GridOptions): Promise<System> {
  if (context.model.species.every(({ region }) => region === WHOLE_DOMAIN))
    return withCompartments(context, (own) => discretiseFields(own, options));
  const problem = problemOf(context, options);
  return (await import("./regions/system.js")).systemOnRegions(context, problem);
}

/** For species that all fill the box. */
export function discretiseFields(context: DiscretisationContext, options: GridOptions): System {
  const problem = problemOf(context, options);
  const scheme = gridScheme(problem);
  return accelerate(context, problem, scheme, assembleSystem(context, scheme));
}

function problemOf({ model, domain, bindings }: DiscretisationContext, options: GridOptions): Problem {
  const { box } = domain;
  if (!box) {
    const other = domain.dimension === 0 ? "well-mixed" : "fem";
    throw new InputError(`"grid" needs a domain of type box. Choose "${other}" for this one.`, {
      path: ["discretisation"],
    });
  }
  const lattice = box.axes.map((axis) => new Line(axis, options.stencil));
  const problem = { model, box, options, lattice, law: bindings.transport };
  checkProblem(problem);
  return problem;
}
