import { checkFreeParameter, InputError, type Problem } from "@morphogen/core";
import type { FitOptions } from "./options.js";

/** Steps chosen by tolerance make the cost a little rough, so differences must then be longer. */
const DIFFERENCE = { fixedSteps: 1e-5, otherwise: 1e-4 };

/** A parameter as the search sees it: the value itself, or its logarithm. */
export interface Unknown {
  readonly name: string;
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
  /** The size of the coordinate that the file suggests, by its value or else its bounds. */
  readonly unit: number;
  /** The share of its size over which differences are taken. */
  readonly difference: number;
  /** The change of the coordinate that doubles the value, roughly. */
  sizeAt(coordinate: number): number;
  valueAt(coordinate: number): number;
  /** d value / d coordinate. */
  slopeAt(coordinate: number): number;
}

export function unknownsOf(problem: Problem, { unknowns, starts, scan, fourier }: FitOptions): Unknown[] {
  if (Object.keys(unknowns).length === 0)
    throw new InputError("Name at least one parameter to fit.", { path: ["study", "unknowns"] });
  const difference = problem.time?.step === undefined ? DIFFERENCE.otherwise : DIFFERENCE.fixedSteps;
  return Object.entries(unknowns).map(([name, given]) => {
    const path = ["study", "unknowns", name];
    checkFreeParameter(problem, name, path);
    const value = problem.model.parameters[name];
    const { min = -Infinity, max = Infinity, scale } = given ?? {};
    if (!(min < max)) throw new InputError(`The bounds cross: ${min} is not below ${max}.`, { path });
    if (value < min || value > max)
      throw new InputError(`The search starts from ${name} = ${value}, which is outside its bounds.`, {
        path,
      });
    if (scale === "log" && !(value > 0))
      throw new InputError(`On a logarithmic scale ${name} must start above 0.`, { path });

    const [start, lower, upper] =
      scale === "log" ? [value, Math.max(min, 0), max].map(Math.log) : [value, min, max];
    if ((starts > 1 || scan || fourier) && !Number.isFinite(upper - lower))
      throw new InputError(
        `With ${scan || fourier ? "a scan" : "several starts"}, ${name} needs both bounds.`,
        { path },
      );
    if (scale === "log")
      return {
        name,
        start,
        lower,
        upper,
        unit: 1,
        difference,
        sizeAt: () => 1,
        valueAt: (at) => Math.min(max, Math.max(min, Math.exp(at))),
        slopeAt: Math.exp,
      };
    const unit = Math.abs(value) || (Number.isFinite(max - min) ? max - min : 1);
    return {
      name,
      start,
      lower,
      upper,
      unit,
      difference,
      sizeAt: (at) => Math.max(Math.abs(at), 1e-3 * unit),
      valueAt: (at) => at,
      slopeAt: () => 1,
    };
  });
}

export type Point = readonly number[];

export function valuesAt(unknowns: readonly Unknown[], point: Point): Record<string, number> {
  return Object.fromEntries(unknowns.map((unknown, index) => [unknown.name, unknown.valueAt(point[index])]));
}
