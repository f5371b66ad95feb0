import type { Observation } from "@morphogen/core";
import { mul } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { WeightedSites } from "./form.js";
import { SiteFormulas } from "./site-formulas.js";
import type { Assembly } from "./state.js";

/** Folds `values[from]` up to `values[to]` into a running result. */
interface Reduction {
  add(values: Float64Array, from: number, to: number): void;
  result(): number;
}

/** Compensated (Neumaier, 1974), so that a conserved mass shows as constant on any mesh. */
function sum(): Reduction {
  let total = 0;
  let lost = 0;
  return {
    add(values, from, to) {
      let part = 0;
      for (let at = from; at < to; at++) part += values[at];
      const next = total + part;
      lost += Math.abs(total) >= Math.abs(part) ? total - next + part : part - next + total;
      total = next;
    },
    result: () => (Number.isFinite(total) ? total + lost : total),
  };
}

/** The largest value for a sign of 1, and the smallest for -1. NaN wins. */
function extreme(sign: 1 | -1): Reduction {
  let best = -Infinity;
  return {
    add(values, from, to) {
      let largest = best;
      for (let at = from; at < to; at++) largest = Math.max(largest, sign * values[at]);
      best = largest;
    },
    result: () => sign * best,
  };
}

export function compileObservation(
  { environment, store, state }: Assembly,
  { kind, formula }: Observation,
  places: readonly WeightedSites[],
): (t: number, u: Vector) => number {
  const weighted = kind === "integral" || kind === "accurate-integral";
  const parts = places.map(({ sites, weight }) => ({
    points: sites.pointsPerElement,
    formulas: new SiteFormulas(environment, store, sites, [weighted ? mul(weight, formula) : formula]),
  }));

  return (t, u) => {
    const reduction = weighted ? sum() : extreme(kind === "minimum" ? -1 : 1);
    state.load(t, u);
    for (const { points, formulas } of parts) {
      formulas.forEachBatch(({ count, stride }) => {
        for (let point = 0; point < points; point++) {
          reduction.add(formulas.results.values, point * stride, point * stride + count);
        }
      });
    }
    return reduction.result();
  };
}
