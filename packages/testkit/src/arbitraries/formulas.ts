import { AXES } from "@morphogen/core";
import fc from "fast-check";

/** Numbers with two decimals, so that a shrunk case reads well. It shrinks towards 0, or the nearest end. */
export function decimals(from: number, to: number): fc.Arbitrary<number> {
  return fc
    .integer({ min: Math.round(100 * from), max: Math.round(100 * to) })
    .map((hundredths) => hundredths / 100);
}

/** A plane wave with values in [−1, 1], on a domain of about unit size. */
export function waves(dimension: number): fc.Arbitrary<string> {
  const numbers = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: dimension, maxLength: dimension });
  return fc
    .tuple(numbers, decimals(0, 3))
    .map(([k, phase]) => `cos(${[...k.map((n, axis) => `${n}*${AXES[axis]}`), phase].join(" + ")})`);
}

export interface StateOptions {
  /** `any` changes sign, `non-negative` has exact zeros, and `positive` stays above 0.1. @defaultValue "any" */
  readonly sign?: "any" | "non-negative" | "positive";
}

/** Initial data as formulas: smooth, with a jump, or noisy. */
export function states(dimension: number, { sign = "any" }: StateOptions = {}): fc.Arbitrary<string> {
  const wave = waves(dimension);
  const shape = fc.oneof(
    wave,
    wave.map((text) => `sign(${text})`),
    fc.constant("2*random() - 1"),
  );
  return shape.map((text) =>
    sign === "any" ? `0.3 + ${text}` : sign === "positive" ? `1.1 + ${text}` : `max(0, ${text})`,
  );
}

export interface DiffusivityOptions {
  /** It may vary in space. @defaultValue true */
  readonly variable?: boolean;
  /** It may be a matrix. @defaultValue false */
  readonly tensor?: boolean;
  /** It may depend on this species. */
  readonly species?: string;
}

/** Positive diffusivities, as the value of a species' `diffusion`. */
export function diffusivities(
  dimension: number,
  options: DiffusivityOptions = {},
): fc.Arbitrary<number | string | number[][]> {
  const { variable = true, tensor = false, species } = options;
  const size = decimals(0.01, 2);
  const kinds: fc.Arbitrary<number | string | number[][]>[] = [size];
  if (variable)
    kinds.push(fc.tuple(size, waves(dimension)).map(([scale, wave]) => `${scale}*(1.5 + ${wave})`));
  if (species) kinds.push(size.map((scale) => `${scale}*(1 + ${species}^2/4)`));
  if (tensor && dimension > 1) {
    const axes = AXES.slice(0, dimension);
    kinds.push(
      decimals(-0.3, 0.3).map((shear) =>
        axes.map((_, i) => axes.map((__, j) => (i === j ? 1 + i / 2 : shear))),
      ),
    );
  }
  return fc.oneof(...kinds);
}

/** Flows that need not be free of divergence, as the value of a species' `velocity`. */
export function velocities(dimension: number): fc.Arbitrary<(number | string)[]> {
  return fc.array(fc.oneof(decimals(-1, 1), waves(dimension)), {
    minLength: dimension,
    maxLength: dimension,
  });
}
