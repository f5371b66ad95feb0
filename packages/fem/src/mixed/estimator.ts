// The indicators of Lu (2016), with ε the diffusivity, q the flux and h the diameter of a cell:
//   η² = h²/ε·‖residual‖² + h·‖q/ε + ∇u‖² + h/ε·∫[u]²|b·n| + h/ε·∫|[q]|², and inflow through a wall as a jump.
import type { Evaluator } from "@morphogen/assembly";
import type { ErrorEstimate, EstimatorContext, Species } from "@morphogen/core";
import { add, apply, mul, neg, pow, sub, sym, type Expr } from "@morphogen/expr";
import { diameter } from "@morphogen/mesh";
import { elementsOf } from "../adapt/carriers.js";
import { meanDiffusivity, perSimplex } from "../adapt/sampling.js";
import { unexplainedRate } from "../broken/exchange.js";
import type { Trace } from "../broken/trace.js";
import { dot, scaled } from "../sites/vectors.js";
import { gradientOf } from "./gradient.js";
import { MixedLayout } from "./layout.js";

type Part = "residual" | "gradient" | "jumps" | "tangential" | "inflow";

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

function estimateOf(
  layout: MixedLayout,
  species: Species,
  evaluator: Evaluator,
  rates: Float64Array,
): ErrorEstimate {
  const { space, order } = layout;
  const fluxes = layout.fluxesOf(species);
  const { name, velocity = [], form, reaction } = species;
  const degree = 2 * order + 5;
  const cells = space.inCells(species, degree);
  const ε = meanDiffusivity(evaluator, cells.frame, species, (formula) => cells.of(formula));
  const h = ε.map((_, cell) => diameter(space.mesh, cells.placement, cell));
  const squares = new Float64Array(h.length);
  const totals = new Map<Part, number>();
  const gather = (
    part: Part,
    traces: readonly Trace[],
    integrand: Expr,
    weight = (cell: number): number => h[cell] / ε[cell],
  ): void => {
    const integrals = perSimplex(evaluator, traces[0].frame, integrand);
    for (const { placement } of traces) {
      const shares = integrals.map((integral, k) => weight(placement.cells[k]) * integral);
      shares.forEach((share, k) => (squares[placement.cells[k]] += share));
      totals.set(part, (totals.get(part) ?? 0) + sumOf(shares));
    }
  };
  const speedOut = (trace: Trace): Expr =>
    dot(
      velocity.map((entry) => trace.limitOf(entry)),
      trace.normal,
    );

  const { value, gradient } = cells.fieldOf(species);
  const flow =
    form === "advective"
      ? dot(
          velocity.map((entry) => cells.of(entry)),
          gradient,
        )
      : cells.divergence(scaled(sym(name), velocity));
  const change = unexplainedRate(cells, species, evaluator, rates);
  const residual = sub(
    cells.of(reaction, space.options.walls?.wallValue),
    add(fluxes.on(cells, species).divergence, flow, change),
  );
  const mismatch = gradientOf(layout, cells, species).map((entry, axis) => sub(entry, gradient[axis]));
  gather("residual", [cells], pow(residual, 2), (cell) => h[cell] ** 2 / ε[cell]);
  gather("gradient", [cells], dot(mismatch, mismatch), (cell) => h[cell]);

  const [near, far] = space.onInnerFacets(species, degree);
  const jump = sub(near.fieldOf(species).value, far.fieldOf(species).value);
  const slip = fluxes
    .on(near, species)
    .value.map((entry, axis) => sub(entry, fluxes.on(far, species).value[axis]));
  gather("jumps", [near, far], mul(pow(jump, 2), apply("abs", speedOut(near))));
  gather("tangential", [near, far], mul(0.5, dot(slip, slip)));
  for (const { condition, placement } of space.wallsOf(species)) {
    if (condition.kind !== "value") continue;
    const wall = space.onFacets(placement, degree);
    const missed = sub(wall.fieldOf(species).value, wall.of(condition.formula));
    gather("inflow", [wall], mul(pow(missed, 2), apply("max", neg(speedOut(wall)), 0)));
  }
  const parts = Object.fromEntries([...totals].map(([part, total]) => [part, Math.sqrt(total)]));
  return {
    species: name,
    squares,
    parts,
    norm: Math.sqrt(sumOf(perSimplex(evaluator, cells.frame, pow(value, 2)))),
  };
}

export function estimate({ system, t, u, rate }: EstimatorContext): ErrorEstimate[] {
  const { space: layout, evaluator } = elementsOf(system, MixedLayout);
  return layout.diffusing.map((species) => {
    const rates = evaluator(t, rate).block(species.name);
    return estimateOf(layout, species, evaluator(t, u), rates);
  });
}
