import type { Species, System } from "@morphogen/core";
import { ONE, pow, sub, sym, type Expr } from "@morphogen/expr";
import type { Point } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { samplePoints } from "./sample-points.js";

const ROUNDING = 1e-13;

export interface Solution {
  readonly system: System;
  readonly t: number;
  readonly u: Vector;
}

/** Takes the solution of each level in turn, and says how far off the levels are in one species. */
export interface ErrorGauge {
  readonly species: string;
  readonly region: string;
  readonly errors: number[];
  add(solution: Solution): void;
}

/** Whether the last two errors are only the rounding of the finest solution, and so have no order. */
export function isSolvedExactly(
  { species, region, errors }: ErrorGauge,
  { system, t, u }: Solution,
): boolean {
  const square = system.fields.observe({ kind: "integral", formula: pow(sym(species), 2), region })(t, u);
  return errors.slice(-2).every((error) => error <= ROUNDING * Math.sqrt(square));
}

/** The L² distance from a formula. */
export function againstExact({ name, region }: Species, exact: Expr): ErrorGauge {
  const formula = pow(sub(sym(name), exact), 2);
  const errors: number[] = [];
  return {
    species: name,
    region,
    errors,
    add: ({ system, t, u }) =>
      errors.push(Math.sqrt(system.fields.observe({ kind: "accurate-integral", formula, region })(t, u))),
  };
}

/** The L² distance from the next finer level, estimated at fixed points. The finest level has none. */
export function againstFiner({ name, region }: Species): ErrorGauge {
  const errors: number[] = [];
  let points: readonly Point[] | undefined;
  let coarser: readonly number[] | undefined;
  return {
    species: name,
    region,
    errors,
    add({ system: { fields }, t, u }) {
      points ??= fields
        .display(t, u)
        .filter((piece) => piece.fields.some((field) => field.name === name))
        .flatMap(({ mesh }) => samplePoints(mesh));
      const values = points.map((point) =>
        fields.observe({ kind: "at", formula: sym(name), region, point })(t, u),
      );
      const measure = fields.observe({ kind: "integral", formula: ONE, region })(t, u);
      if (coarser)
        errors.push(
          Math.sqrt(
            (measure * coarser.reduce((sum, value, i) => sum + (value - values[i]) ** 2, 0)) / values.length,
          ),
        );
      coarser = values;
    },
  };
}
