// The states and the adjoints as one steady model, with each control replaced by its formula (Seymen, 2013).
import type { BoundaryCondition, InputField } from "@morphogen/core";
import { isZero, mul, sub, substitute, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Stage } from "../control/stage.js";
import type { Coupled } from "../results/optimum.js";
import { adjointSpecies, rewritten } from "./adjoint-model.js";
import { Lagrangian } from "./lagrangian.js";
import { recoveryOf, type Recovery } from "./recovery.js";
import { inputInSpaceTime, inSpaceTime, steadyInSpaceTime } from "./space-time.js";

export interface CoupledModel {
  readonly problem: Coupled["problem"];
  readonly recoveries: readonly Recovery[];
  /** Rewrites a formula of the file for the coupled model. */
  readonly rewrite: (formula: Expr) => Expr;
}

export function coupledModel(stage: Stage, domain: Domain): CoupledModel {
  const { problem, roles } = stage;
  const dimension = problem.domain.spaceDimension;
  const lagrangian = new Lagrangian(stage);
  const recoveries = roles.controls.map((control) => recoveryOf(lagrangian, control));
  const formulas = recoveries.map(({ control: { name, region }, formula }): [string, Expr] => [
    name,
    lagrangian.isBulk(region) ? mul(lagrangian.indicator(region), formula) : formula,
  ]);
  const rewrite = (formula: Expr): Expr => {
    const eliminated = substitute(formula, Object.fromEntries(formulas));
    return problem.time ? inSpaceTime(eliminated, dimension) : eliminated;
  };
  const species = roles.states.flatMap((state) => {
    const adjoint = adjointSpecies(lagrangian, state);
    if (!problem.time) return [state, adjoint];
    // A terminal value that follows the state is imposed as the flow of time would carry it in.
    const last = lagrangian.costSlope("terminal", state);
    const terminal: BoundaryCondition = isZero(last)
      ? { kind: "value", formula: ZERO }
      : { kind: "influx", formula: sub(last, sym(adjoint.name)) };
    return [
      steadyInSpaceTime(state, dimension, 1, { kind: "value", formula: state.initial }),
      steadyInSpaceTime(adjoint, dimension, -1, terminal),
    ];
  });
  const inputs = Object.entries({ ...problem.bindings.inputs, ...lagrangian.inputs }).map(
    ([name, input]): [string, InputField] => [name, problem.time ? inputInSpaceTime(input) : input],
  );
  const model = {
    ...problem.model,
    species: species.map((one) => rewritten(one, rewrite)),
    inputs: inputs.map(([name]) => name),
  };
  return {
    problem: { model, domain, bindings: { ...problem.bindings, inputs: Object.fromEntries(inputs) } },
    recoveries,
    rewrite,
  };
}
