import { InputError, JacobianSum, type Operator } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { ControlSpace } from "../control/control-space.js";
import { jacobianOf, pullBack } from "../control/controlled-system.js";

import type { Plant } from "../control/plant.js";
import { adjointOf } from "../control/transient-sweeps.js";
import { Entries } from "./entries.js";

/** A time level's part in the equations of one step: Σ weight·operator. */
interface Side {
  readonly step: number;
  readonly weights: readonly number[];
}

/** The derivatives of the conditions. Rows of `constraints` count from the first multiplier. */
export interface Linearised {
  readonly cost: Entries;
  /** What the curvature of the equations adds. */
  readonly curvature: Entries;
  readonly constraints: Entries;
}

/**
 * The gradient of J + pᵀc, where c = 0 are the equations of all steps. The unknowns are the states after each step,
 * then the controls, then the multipliers p. A steady problem counts as one step.
 */
export class DiscreteConditions {
  readonly space: ControlSpace;
  readonly steps: number;
  /** How many unknowns the states of all steps have, and the states with the controls. */
  readonly states: number;
  readonly primal: number;
  readonly endShare: number;
  /** Of the state at one level. */
  readonly blockSizes: readonly number[];
  private readonly operators: readonly Operator[];
  private readonly shares: readonly number[];
  private readonly durations: readonly number[];
  private readonly sum: JacobianSum;

  private readonly work: Readonly<Record<"u" | "multiplier" | "image", Vector>>;

  constructor(private readonly plant: Plant) {
    const { controlled, stepping, levels, fields } = plant;
    const { whole, system } = controlled;
    const { endShare, endShareOf } = stepping ? adjointOf(stepping) : { endShare: 1, endShareOf: () => 1 };
    if (!endShareOf) {
      throw new InputError(
        '"all-at-once" needs steps between two time levels: "implicit-euler", "crank-nicolson", "theta", "imex-euler", "semi-implicit" or "euler", without characteristics.',
        { path: ["time", "integrator"] },
      );
    }
    this.endShare = endShare;
    this.blockSizes = system.blocks.map(({ size }) => size);
    this.shares = system.terms.map(endShareOf);
    this.durations = levels.weights(endShare);
    this.space = new ControlSpace(fields, levels, this.durations);
    this.steps = Math.max(1, levels.lengths.length);
    this.states = this.steps * system.size;
    this.primal = this.states + this.space.weights.length;
    this.operators = [whole.storage, ...whole.terms];
    this.sum = new JacobianSum(whole.arena, this.operators);

    const [u, multiplier, image] = [0, 1, 2].map(() => whole.arena.vector(whole.size));
    this.work = { u, multiplier, image };
  }

  evaluate(x: Float64Array): { cost: number; residual: Float64Array } {
    const { u, multiplier, image } = this.work;
    const residual = new Float64Array(x.length);
    const collect = (places: Int32Array, offset: number): void => {
      const { values } = image;
      places.forEach((place, i) => place >= 0 && (residual[offset + place] += values[i]));
      values.fill(0);
    };
    let cost = 0;
    this.eachLevel(x, (t, columns, costWeights, sides) => {
      this.plant.integrals.forEach((integral, k) => {
        if (costWeights[k] !== 0)
          cost += costWeights[k] * integral.differentiate(t, u, costWeights[k], image);
      });
      collect(columns, 0);
      for (const { step, weights } of sides) {
        const rows = this.loadMultiplier(x, step);
        this.eachOperator(weights, (operator, weight) =>
          pullBack(operator, { t, u }, weight, multiplier, image),
        );
        collect(columns, 0);
        this.eachOperator(weights, (operator, weight) => operator.accumulate(t, u, weight, image));
        collect(rows, this.primal);
      }
    });
    return { cost, residual };
  }

  linearise(x: Float64Array, withCurvature: boolean): Linearised {
    const { u, multiplier } = this.work;
    const [cost, curvature, constraints] = [new Entries(), new Entries(), new Entries()];
    this.eachLevel(x, (t, columns, costWeights, sides) => {
      this.plant.integrals.forEach(
        ({ slope }, k) =>
          costWeights[k] !== 0 && cost.place(jacobianOf(slope, t, u), costWeights[k], columns, columns),
      );
      for (const { step, weights } of sides) {
        constraints.place(this.sum.assemble(t, u, weights), 1, this.loadMultiplier(x, step), columns);
        this.eachOperator(weights, (operator, weight) => {
          if (!withCurvature || operator.linear) return;
          if (!operator.hessian)
            throw new InputError(
              'This discretisation gives no second derivatives. Use "hessian: gauss-newton".',
              { path: ["study"] },
            );
          curvature.place(operator.hessian(t, u, multiplier), weight, columns, columns);
        });
      }
    });
    return { cost, curvature, constraints };
  }

  private eachOperator(
    weights: readonly number[],
    visit: (operator: Operator, weight: number) => void,
  ): void {
    this.operators.forEach((operator, k) => weights[k] !== 0 && visit(operator, weights[k]));
  }

  /** For each unknown of the whole system, its place among the states of all steps. */
  private placesAfter(step: number): Int32Array {
    const { places, size } = this.plant.controlled.partition;
    return places.map((place) => (place < 0 || step < 0 ? -1 : step * size + place));
  }

  private loadMultiplier(x: Float64Array, step: number): Int32Array {
    const rows = this.placesAfter(step);
    this.work.multiplier.values.set(Float64Array.from(rows, (row) => (row < 0 ? 0 : x[this.primal + row])));
    return rows;
  }

  /** Loads each time level in turn, and says where its unknowns lie in `x` and what it enters. */
  private eachLevel(
    x: Float64Array,
    visit: (t: number, columns: Int32Array, costWeights: number[], sides: Side[]) => void,
  ): void {
    const { controlled, levels, stepping, initial, integrals } = this.plant;
    const { times, lengths } = levels;
    const { u } = this.work;
    controlled.partition.embed(initial, u);
    times.forEach((t, level) => {
      const controls = this.space.placesAt(level, u.length);
      const columns = this.placesAfter(stepping ? level - 1 : 0).map((place, i) =>
        controls[i] < 0 ? place : this.states + controls[i],
      );
      const { values } = u;
      columns.forEach((column, i) => column >= 0 && (values[i] = x[column]));
      const sides = stepping
        ? [
            { step: level - 1, weights: [-1, ...this.shares.map((share) => lengths[level - 1] * share)] },
            { step: level, weights: [1, ...this.shares.map((share) => lengths[level] * (1 - share))] },
          ]
        : [{ step: 0, weights: [0, ...this.shares] }];
      const costWeights = integrals.map(({ when }) =>
        when === "running" ? this.durations[level] : Number(level === lengths.length),
      );
      visit(
        t,
        columns,
        costWeights,
        sides.filter(({ step }) => step >= 0 && step < this.steps),
      );
    });
  }
}
