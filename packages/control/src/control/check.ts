import { AXES, formulasOf, gradientName, InputError, type Problem } from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import type { ControlOptions } from "./options.js";

/** The names that a species and its gradient have in formulas. */
export function namesOf(species: string): string[] {
  return [species, ...AXES.map((_, axis) => gradientName(species, axis))];
}

export function mentions(formulas: readonly Expr[], species: string): boolean {
  const names = namesIn(...formulas);
  return namesOf(species).some((name) => names.has(name));
}

export function checkControlProblem({ model, time }: Problem, { controls }: ControlOptions): void {
  const names = Object.keys(controls);
  if (names.length === 0) throw new InputError("Name at least one control.", { path: ["study", "controls"] });
  if (model.species.length === names.length)
    throw new InputError('The model has no species. Add "species" or "kinetics".', { path: [] });
  for (const name of names.filter((other) => !mentions(formulasOf(model), other))) {
    throw new InputError(
      `No formula of the model uses the control ${name}. Put it in a reaction, a boundary condition or another term.`,
      {
        path: ["study", "controls", name],
      },
    );
  }
  if (model.transport?.mixture)
    throw new InputError("The transport law of a mixture has no adjoint.", { path: ["transport"] });
  if (time && time.step === undefined)
    throw new InputError('Optimal control needs fixed steps. Add "step" here.', { path: ["time"] });
  if (time?.stationary !== undefined) {
    throw new InputError('Optimal control needs a fixed end. Remove "stationary".', {
      path: ["time", "stationary"],
    });
  }
}
