import { add, apply, div, mul, pow, type Expr } from "@morphogen/expr";
import type { Trace } from "@morphogen/fem";

/** A σ that makes the symmetric method stable, by the trace inequality of Warburton and Hesthaven (2003). */
export function stablePenalty(dimension: number, order: number): number {
  return dimension === 3 ? 4 * order * (order + 2) : 3 * order * (order + 1);
}

/**
 * 1/h on a facet, seen from its one or two cells. h is the facet's size, but at most twice the height of the
 * cells over it, so that thin cells stay stable.
 */
export function inverseSpacing(traces: readonly Trace[]): Expr {
  const { region, map } = traces[0].frame;
  const inverseHeight = div(add(...traces.map(({ height }) => div(1, height))), traces.length);
  if (region.dimension === 0) return inverseHeight;
  return apply("max", div(1, pow(map.measure, 1 / region.dimension)), mul(0.5, inverseHeight));
}
