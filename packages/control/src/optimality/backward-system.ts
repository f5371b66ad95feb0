import type { InputField, Species } from "@morphogen/core";
import { isZero, sub, substitution, sym, type Expr } from "@morphogen/expr";
import { belongsTo } from "../control/blocks.js";
import { ControlledSystem } from "../control/controlled-system.js";
import { inert, modelWith } from "../control/models.js";
import type { Plant } from "../control/plant.js";
import { adjointSpecies, rewritten } from "./adjoint-model.js";
import { Lagrangian } from "./lagrangian.js";
import { Projection } from "./projection.js";

export interface Backward {
  readonly controlled: ControlledSystem;
  /** The adjoints at the end, where a terminal cost gives them one. */
  readonly terminal: readonly (readonly [name: string, Projection])[];
  /** The gradient by each control. */
  readonly gradients: readonly Projection[];
}

/** The adjoint model, in a time that runs from the end to the start. The states and the controls are given in it. */
export async function backwardSystem({ stage }: Plant, reflect: (t: number) => number): Promise<Backward> {
  const { problem, options, roles, context } = stage;
  const lagrangian = new Lagrangian(stage);

  const reversed = substitution((name) =>
    name === "t" && problem.time ? sub(reflect(0), sym("t")) : undefined,
  );
  const adjoints = roles.states.map((state) => adjointSpecies(lagrangian, state));
  const ends = roles.states.map((state) => reversed(lagrangian.costSlope("terminal", state)));
  const slopes = roles.controls.map((control) => reversed(lagrangian.controlSlope(control)));
  const probes = roles.controls.map((control): Species => ({ ...control, name: `${control.name}#probe` }));
  const species = [...adjoints, ...roles.states.map(inert), ...roles.controls, ...probes];

  const inputs = Object.entries({ ...problem.bindings.inputs, ...lagrangian.inputs }).map(
    ([name, input]): [string, InputField] => [
      name,
      {
        timeDependent: input.timeDependent,
        sample: (points, t, out) => input.sample(points, reflect(t), out),
      },
    ],
  );
  const model = modelWith(
    problem,
    options,
    species.map((one) => rewritten(one, reversed)),
  );
  const whole = await stage.discretise({
    model: { ...model, inputs: inputs.map(([name]) => name) },
    bindings: { ...problem.bindings, inputs: Object.fromEntries(inputs) },
  });
  const project = (on: Species, formula: Expr): Projection =>
    new Projection(whole, on, formula, context.services);
  return {
    controlled: new ControlledSystem(
      whole,
      ({ name }) => belongsTo(name, adjoints),
      problem.time !== undefined,
    ),
    terminal: adjoints.flatMap((adjoint, k) =>
      isZero(ends[k]) ? [] : [[adjoint.name, project(adjoint, ends[k])] as const],
    ),
    gradients: probes.map((probe, k) => project(probe, slopes[k])),
  };
}
