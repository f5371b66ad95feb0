import { AXES, blockOf, gradientName, outputTimes, type Species, type System } from "@morphogen/core";
import { differentiateAlong, num, substitute, sym, ZERO, type Expr } from "@morphogen/expr";
import { fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { placeBlocks, type Blocks } from "../control/blocks.js";
import { ControlField, controlFields } from "../control/control-field.js";
import { ControlSpace } from "../control/control-space.js";
import { activeName, isBounded, isPointwise, modelWith } from "../control/models.js";
import type { Stage } from "../control/stage.js";
import { TimeLevels } from "../control/time-levels.js";
import { Lagrangian } from "../optimality/lagrangian.js";
import { Projection } from "../optimality/projection.js";
import { recoveryOf, type Recovery } from "../optimality/recovery.js";
import type { Shown } from "./optimum.js";

/** The formulas that stand for a control and its gradient. */
function replacements(name: string, formula: Expr, fields: readonly Species[]): [string, Expr][] {
  const slopes = AXES.map((coordinate, axis): [string, Expr] => [
    gradientName(name, axis),
    differentiateAlong(formula, (other) =>
      fields.some((field) => field.name === other)
        ? sym(gradientName(other, axis))
        : other === coordinate
          ? num(1)
          : ZERO,
    ),
  ]);
  return [[name, formula], ...slopes];
}

/** A system that holds the states, the controls, their active sets and the adjoints, for reports and pictures. */
export class Presentation {
  readonly system: System;
  /** When it will ask for the adjoints. */
  readonly adjointTimes: readonly number[];
  private readonly all: Vector;
  private readonly painters: readonly ((t: number) => void)[];

  private constructor(
    private readonly stage: Stage,
    private readonly whole: System,
    private readonly recovered: readonly Recovery[],
  ) {
    const { problem } = stage;
    // Reports take a pointwise control from its formula. Its unknowns serve the pictures.
    const formulas = Object.fromEntries(
      recovered.flatMap(({ control, formula }) => replacements(control.name, formula, problem.model.species)),
    );
    const { fields } = whole;
    this.system = {
      ...whole,
      fields: {
        ...fields,
        observe: (one) => fields.observe({ ...one, formula: substitute(one.formula, formulas) }),
      },
    };
    this.all = whole.arena.vector(whole.size);
    this.painters = recovered.map((recovery) => this.painter(recovery));
    const outputs = problem.time ? outputTimes(problem, problem.time) : [0];
    this.adjointTimes = recovered.length > 0 ? [...outputs, ...new TimeLevels(problem.time).times] : outputs;
  }

  /** @param given The bindings, with any inputs that the caller will `represent`. */
  static async of(stage: Stage, given = stage.problem.bindings): Promise<Presentation> {
    const { problem, options, roles, context } = stage;
    const lagrangian = new Lagrangian(stage);
    const controls = roles.controls.map((one): Species =>
      isPointwise(options, one.name) ? { ...one, values: "nodes" } : one,
    );
    const recovered = controls
      .filter(({ name }) => isPointwise(options, name))
      .map((one) => recoveryOf(lagrangian, one));
    const actives = controls
      .filter(({ name }) => isBounded(options.controls[name] ?? {}))
      .map((one) => ({ ...one, name: activeName(one.name) }));
    const bindings = { ...given, inputs: { ...given.inputs, ...lagrangian.inputs } };
    const model = modelWith(problem, options, [...roles.states, ...controls, ...roles.adjoints, ...actives]);
    const whole = await stage.discretise({
      model: { ...model, inputs: Object.keys(bindings.inputs) },
      bindings,
    });
    const presentation = new Presentation(stage, whole, recovered);
    // A fault in a report should show before the search.
    context.evaluateReports(presentation.system, problem.time?.start ?? 0, presentation.all);
    return presentation;
  }

  /** Refuses bounds of a pointwise control that cross. */
  checkBounds(): void {
    const { stage, whole, recovered } = this;
    const levels = new TimeLevels(stage.problem.time);
    new ControlSpace(
      controlFields(
        stage,
        stage.problem,
        whole,
        recovered.map(({ control }) => control),
      ),
      levels,
      levels.weights(0.5),
    );
  }

  /** A state of `system`, good until the next call. Blocks that are not given are 0. */
  compose(t: number, blocks: Blocks): Vector {
    const { whole, all } = this;
    const isRecovered = (block: string): boolean =>
      this.recovered.some(({ control: { name } }) => block === name || block === activeName(name));
    fill(0, all);
    placeBlocks({ blocks: whole.blocks.filter(({ name }) => !isRecovered(name)) }, blocks, all);
    for (const paint of this.painters) paint(t);
    return all;
  }

  showing(stateAt: (t: number) => Vector): Shown {
    return {
      system: this.system,
      *states(times) {
        for (const t of times) yield [t, stateAt(t)];
      },
    };
  }

  /** Gives the unknowns of a pointwise control the clipped projection of its formula. */
  private painter({ control, unclipped }: Recovery): (t: number) => void {
    const { whole, all } = this;
    const { context, problem, options } = this.stage;
    const field = new ControlField(problem, whole, control, options.controls[control.name] ?? {});
    const [lowerAt, upperAt] = [field.sampler("min", -Infinity), field.sampler("max", Infinity)];
    const projection = new Projection(whole, control, unclipped, context.services);
    return (t) => {
      const [values, lower, upper] = [projection.at(t, all), lowerAt(t), upperAt(t)];
      const sides = values.map((value, i) => Number(value >= upper[i]) - Number(value <= lower[i]));
      blockOf(all, field.block).values.set(
        values.map((value, i) => Math.min(upper[i], Math.max(lower[i], value))),
      );
      placeBlocks(whole, { [activeName(control.name)]: sides }, all);
    };
  }
}
