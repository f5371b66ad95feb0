import type { FluxLaw } from "@morphogen/core";
import { evaluate, type Expr, type ExternalFunctions } from "@morphogen/expr";

const RELATIVE_STEP = 6e-6;
const STEP_AT_ZERO = 1e-12;

/** A flux law at the present parameters. */
export class FaceLaw {
  readonly potentials: Float64Array;
  private readonly face: {
    left: Float64Array;
    right: Float64Array;
    distance: number;
    coefficients: Float64Array;
  };
  private readonly shifted: readonly Float64Array[];

  /** @param sides The arrays in which the caller puts the values on the left and on the right. */
  constructor(
    private readonly law: FluxLaw<Expr>,
    private readonly sides: readonly Float64Array[],
    private readonly functions: ExternalFunctions,
  ) {
    const size = law.species.length;
    this.face = {
      left: sides[0],
      right: sides[1],
      distance: 1,
      coefficients: new Float64Array(law.coefficients?.length ?? 0),
    };
    this.potentials = new Float64Array(size);
    this.shifted = [new Float64Array(size), new Float64Array(size)];
  }

  setParameters(parameters: Readonly<Record<string, number>>): void {
    const { coefficients = [], potentials = [] } = this.law;
    const value = (formula: Expr): number => evaluate(formula, parameters, this.functions);
    this.face.coefficients.set(coefficients.map(value));
    this.potentials.set(potentials.map(value));
  }

  flux(distance: number, out: Float64Array): void {
    this.face.distance = distance;
    this.law.flux(this.face, out);
  }

  slopes(distance: number, out: Float64Array): void {
    const { law, face, sides, shifted } = this;
    face.distance = distance;
    if (law.slopes) return law.slopes(face, out);
    const size = law.species.length;
    for (let column = 0; column < 2 * size; column++) {
      const [values, j] = [sides[Math.floor(column / size)], column % size];
      const value = values[j];
      // A law may be undefined below zero, so the difference at zero is one-sided.
      const step = RELATIVE_STEP * Math.abs(value);
      const [low, high] = step > 0 ? [value - step, value + step] : [value, value + STEP_AT_ZERO];
      values[j] = low;
      law.flux(face, shifted[0].fill(0));
      values[j] = high;
      law.flux(face, shifted[1].fill(0));
      values[j] = value;
      for (let i = 0; i < size; i++)
        out[2 * size * i + column] = (shifted[1][i] - shifted[0][i]) / (high - low);
    }
  }
}
