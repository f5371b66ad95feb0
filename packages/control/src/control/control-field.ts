import {
  AXES,
  blockOf,
  brief,
  InputError,
  type Block,
  type KeyPath,
  type Problem,
  type Species,
  type System,
} from "@morphogen/core";
import { mul, namesIn, ONE, sym, ZERO, type Expr } from "@morphogen/expr";
import type { SparseMatrix } from "@morphogen/linalg";
import { embeddedRegion } from "./check.js";
import { jacobianOf } from "./controlled-system.js";
import { integralSlope } from "./cost-integral.js";
import type { ControlKeys } from "./options.js";
import type { Stage } from "./stage.js";

const ROUNDING = 1e-9;

export function blockNamed(whole: System, name: string): Block {
  const block = whole.blocks.find((other) => other.name === name);
  if (!block)
    throw new InputError(`This discretisation has no unknowns of its own for ${name}. Use "fem".`, {
      path: ["discretisation"],
    });
  return block;
}

/** The integral of each basis function of a species. */
export function measuresOf(whole: System, { name, region }: Species): Float64Array {
  const [zero, out] = [whole.arena.vector(whole.size), whole.arena.vector(whole.size)];
  integralSlope(whole, sym(name), region).accumulate(0, zero, 1, out);
  const measures = blockOf(out, blockNamed(whole, name)).values.slice();
  for (const vector of [zero, out]) whole.arena.release(vector);
  return measures;
}

/** It is found from the square, since a basis function may have the mean 0. */
function confinementTo({ domain }: Problem, whole: System, { name, region }: Species): Float64Array {
  const zero = whole.arena.vector(whole.size);
  const mass = jacobianOf(integralSlope(whole, mul(0.5, sym(name), sym(name)), region), 0, zero);
  const measures = diagonalOf(mass, blockNamed(whole, name));
  const isExact =
    Math.abs(
      measures.reduce((sum, value) => sum + value, 0) /
        whole.fields.observe({ kind: "integral", formula: ONE, region })(0, zero) -
        1,
    ) < ROUNDING;
  if (isExact || domain.regions.get(region) === domain.dimension) return measures;
  throw new InputError(`This discretisation cannot hold a control on "${region}". Use "fem".`, {
    path: ["study", "controls", name, "region"],
  });
}

function diagonalOf({ pattern, entries }: SparseMatrix, { start, size }: Block): Float64Array {
  const [rowStart, column] = [pattern.rowStart.values, pattern.column.values];
  return new Float64Array(size).map((_, i) => {
    const [row, first] = [start + i, rowStart[start + i]];
    const entry = column.subarray(first, rowStart[row + 1]).indexOf(row);
    return entry < 0 ? 0 : entries.values[first + entry];
  });
}

export function formulaOfControl(
  problem: Problem,
  name: string,
  keys: ControlKeys,
  key: "min" | "max" | "initial",
): Expr | undefined {
  const [text, context] = [keys[key], problem.contextAt(["study", "controls", name])];
  return text === undefined ? undefined : context.freeze(context.formula(text, [...AXES, "t"], [key]));
}

/** One control in space: its unknowns, their inner product, and its formulas at them. */
export class ControlField {
  readonly block: Block;
  readonly path: KeyPath;
  /** For a control that is held beyond its region: the measure there of each unknown. Those without one stay 0. */
  readonly confinement?: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly whole: System,
    readonly species: Species,
    readonly keys: ControlKeys,
  ) {
    this.block = blockNamed(whole, species.name);
    this.path = ["study", "controls", species.name];
    const region = embeddedRegion(species, keys);
    if (region) this.confinement = confinementTo(problem, whole, { ...species, region });
    const bound = (["min", "max"] as const).find((key) => keys[key] !== undefined);
    if (bound && this.represent(ONE, 0).some((value) => Math.abs(value - 1) > ROUNDING)) {
      throw new InputError(
        `The unknowns of this discretisation are not values at points or in cells, so it cannot keep ${species.name} within bounds. Use "fem", "grid" or "fvm".`,
        {
          path: [...this.path, bound],
        },
      );
    }
  }

  /** A diagonal L² inner product, in which projecting on the bounds is clipping: the lumped mass, if it is positive. */
  weights(): Float64Array {
    const { confinement } = this;
    const own = this.ownWeights();
    return confinement && this.species.values === "cells"
      ? own.map((weight, i) => confinement[i] || weight)
      : own;
  }

  private ownWeights(): Float64Array {
    const { whole, block } = this;
    const lumped = measuresOf(whole, this.species);
    const state = whole.arena.vector(whole.size);
    const mass = whole.storage.identity ? undefined : whole.storage.jacobian?.(0, state);
    whole.arena.release(state);
    const diagonal = mass && diagonalOf(mass, block);
    return !diagonal || lumped.every((measure, i) => measure > ROUNDING * diagonal[i]) ? lumped : diagonal;
  }

  /** The unknowns that stand for one of its formulas, as a function of time. */
  sampler(key: "min" | "max" | "initial", fallback: number): (t: number) => Float64Array {
    const formula = formulaOfControl(this.problem, this.species.name, this.keys, key);
    const fixed = new Float64Array(this.block.size).fill(fallback);
    if (!formula) return () => fixed;

    // A bound that is a number is kept to the last digit.
    if (formula.kind === "number" && key !== "initial") return () => fixed.fill(formula.value);
    const sample = (t: number): Float64Array => {
      const values = this.represent(formula, t);
      const fault = values.findIndex((value, i) => !Number.isFinite(value) && this.confinement?.[i] !== 0);
      if (fault < 0) return values;
      throw new InputError(`This is not finite${this.placeOf(fault, t)}.`, { path: [...this.path, key] });
    };
    let kept: Float64Array | undefined;
    return namesIn(formula).has("t") ? sample : (t) => (kept ??= sample(t));
  }

  /** Such as " at x = 0.5, t = 1". */
  placeOf(unknown: number, t: number): string {
    const axes = this.species.uniform ? [] : AXES.slice(0, this.problem.domain.spaceDimension);
    const parts = axes.map((axis) => `${axis} = ${brief(this.represent(sym(axis), t)[unknown])}`);
    if (this.problem.time) parts.push(`t = ${brief(t)}`);
    return parts.length > 0 ? ` at ${parts.join(", ")}` : "";
  }

  private represent(formula: Expr, t: number): Float64Array {
    const { whole, block } = this;
    const formulas = Object.fromEntries(
      whole.blocks.map(({ name }) => [name, name === block.name ? formula : ZERO]),
    );
    const out = whole.arena.vector(whole.size);
    whole.fields.represent(formulas, t, out);
    const values = blockOf(out, block).values.slice();
    whole.arena.release(out);
    return values;
  }
}

export function controlFields(
  { options }: Stage,
  problem: Problem,
  whole: System,
  controls: readonly Species[],
): ControlField[] {
  return controls.map(
    (species) => new ControlField(problem, whole, species, options.controls[species.name] ?? {}),
  );
}
