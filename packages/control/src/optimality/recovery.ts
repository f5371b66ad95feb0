import { InputError, type Species } from "@morphogen/core";
import { differentiate, div, isAffine, isZero, neg, num, substitute, ZERO, type Expr } from "@morphogen/expr";
import { mentions } from "../control/check.js";
import { formulaOfControl } from "../control/control-field.js";
import type { Lagrangian } from "./lagrangian.js";
import { clip } from "./smooth-clip.js";

/** The best control at a point, as a formula of the states and the adjoints there. */
export interface Recovery {
  readonly control: Species;
  /** Where the slope of the Lagrangian vanishes. */
  readonly unclipped: Expr;
  readonly lower?: Expr;
  readonly upper?: Expr;
  readonly formula: Expr;
}

export function recoveryOf(lagrangian: Lagrangian, control: Species): Recovery {
  const { problem, options, roles } = lagrangian.stage;
  const { name } = control;
  const slope = lagrangian.controlSlope(control);
  const curvature = differentiate(slope, name);
  const isCoupled = roles.controls.some((other) => other.name !== name && mentions([slope], other.name));
  if (isCoupled || isZero(curvature) || !isAffine(slope, (other) => other === name)) {
    throw new InputError(
      `${name} can be recovered from the adjoint only if the cost is quadratic in it, and no term couples it to another control. Use the sweeps, with "space: nodes" or "cells".`,
      { path: ["study", "controls", name] },
    );
  }
  const unclipped = neg(div(substitute(slope, { [name]: ZERO }), curvature));
  const [lower, upper] = (["min", "max"] as const).map((key) =>
    formulaOfControl(problem, name, options.controls[name] ?? {}, key),
  );
  const width = options.smoothing === undefined ? undefined : num(options.smoothing);
  return { control, unclipped, lower, upper, formula: clip(unclipped, lower, upper, width) };
}
