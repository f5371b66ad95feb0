// The estimator of Schötzau and Zhu (2009), as Yücel, Stoll and Benner use it for reacting systems:
//   η² = ρ²‖residual‖² + ½ Σ (ρ/√ε·‖[ε∂ₙu]‖² + w‖[u]‖²), with ρ = min(h/√ε, 1/√κ) and w = σε/h + κh + h/ε.
import type { Evaluator } from "@morphogen/assembly";
import {
  AXES,
  gradientName,
  InputError,
  type ErrorEstimate,
  type EstimatorContext,
  type Species,
} from "@morphogen/core";
import { add, differentiate, mul, neg, pow, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import {
  BrokenSpace,
  diffusionMatrix,
  diffusiveInflow,
  dot,
  elementsOf,
  gainsOf,
  leadingSides,
  meanDiffusivity,
  perSimplex,
  scaled,
  unexplainedRate,
  type ExprVector,
  type Trace,
} from "@morphogen/fem";
import { diameter } from "@morphogen/mesh";
import type { RobustOptions } from "./options.js";

class Indicators {
  readonly squares: Float64Array;
  private readonly cells: Trace;
  private readonly degree: number;
  private readonly gradient: ExprVector;
  private readonly flux: ExprVector;
  private readonly diffusivities: Float64Array;
  private readonly kappa: number;
  /** For each side on which exchanges act, the gain from each at the points of the rule. */
  private readonly gains = new Map<number, Float64Array[]>();

  constructor(
    private readonly space: BrokenSpace,
    private readonly species: Species,
    private readonly evaluator: Evaluator,
    private readonly options: RobustOptions & { readonly penalty: number },
  ) {
    const { spaceDimension } = space.mesh;
    this.degree = space.options.quadrature ?? 2 * space.options.order + 4;
    this.cells = space.inCells(species, this.degree);
    this.squares = new Float64Array(this.cells.frame.elements);
    this.gradient = AXES.slice(0, spaceDimension).map((_, axis) => sym(gradientName(species.name, axis)));
    this.flux = diffusiveInflow(species, spaceDimension);
    this.diffusivities = meanDiffusivity(evaluator, this.cells.frame, species, (formula) =>
      this.cells.of(formula),
    );
    this.kappa = options.kappa ?? this.leastDecay();
    this.sampleGains();
  }

  norm(): number {
    const { cells, species } = this;
    const own = diffusionMatrix(species, this.gradient.length).map((row) => dot(row, this.gradient));
    const energy = add(dot(own, this.gradient), mul(this.kappa, pow(sym(species.name), 2)));
    return Math.sqrt(
      Math.abs(perSimplex(this.evaluator, cells.frame, cells.of(energy)).reduce((a, b) => a + b, 0)),
    );
  }

  addCells(rates: Float64Array): void {
    const { space, cells, species } = this;
    const { name, velocity = [], form, reaction } = species;
    const flow =
      form === "advective"
        ? cells.of(dot(velocity, this.gradient))
        : cells.divergence(scaled(sym(name), velocity));
    const change = unexplainedRate(cells, species, this.evaluator, rates);
    const residual = sub(add(cells.of(reaction), cells.divergence(this.flux)), add(flow, change));
    perSimplex(this.evaluator, cells.frame, pow(residual, 2)).forEach((square, cell) => {
      this.squares[cell] += this.rho(diameter(space.mesh, cells.placement, cell), cell) ** 2 * square;
    });
  }

  addInnerFacets(): void {
    const [near, far] = this.space.onInnerFacets(this.species, this.degree);
    const jump = sub(near.fieldOf(this.species).value, far.fieldOf(this.species).value);
    this.addFacets([near, far], jump, neg(add(this.outflux(near), this.outflux(far))));
  }

  addWalls(): void {
    const { space, species } = this;
    for (const { condition, placement } of space.wallsOf(species)) {
      const wall = space.onFacets(placement, this.degree);
      const [given, own] = [wall.of(condition.formula), wall.fieldOf(species).value];
      const flow =
        condition.kind === "influx" ? mul(own, wall.of(dot(species.velocity ?? [], wall.normal))) : ZERO;
      if (condition.kind === "value") this.addFacets([wall], sub(own, given));
      else this.addFacets([wall], ZERO, sub(add(given, flow), this.outflux(wall)));
    }
  }

  private addFacets(traces: readonly Trace[], jump: Expr, unbalanced?: Expr): void {
    const { frame } = traces[0];
    const jumps = perSimplex(this.evaluator, frame, pow(jump, 2));
    const fluxes = unbalanced ? this.imbalances(traces[0], unbalanced) : new Float64Array(frame.elements);
    const penalty = (this.options.penalty * 2) / traces.length;
    for (const { placement } of traces) {
      placement.cells.forEach((cell, facet) => {
        const h =
          diameter(this.space.mesh, frame.region, facet) || diameter(this.space.mesh, placement, facet);
        const ε = this.diffusivities[cell];
        const weight = (penalty * ε) / h + this.kappa * h + h / ε;
        this.squares[cell] +=
          ((this.rho(h, cell) / Math.sqrt(ε)) * fluxes[facet] + weight * jumps[facet]) / traces.length;
      });
    }
  }

  /** ∫(residual + what exchanges bring)² over each facet of a trace. */
  private imbalances({ frame, placement }: Trace, residual: Expr): Float64Array {
    if (frame.elements === 0) return new Float64Array(0);
    const { evaluator, gains } = this;
    const width = frame.pointsPerElement;
    const [values, weights] = [residual, frame.weight].map((formula) => evaluator.sample(frame, formula));
    return Float64Array.from(leadingSides(placement), (side, facet) => {
      const brought = gains.get(side) ?? [];
      return values.subarray(facet * width, (facet + 1) * width).reduce((sum, value, point) => {
        const total = brought.reduce((net, gain) => net + gain[point], value);
        return sum + weights[facet * width + point] * total ** 2;
      }, 0);
    });
  }

  private sampleGains(): void {
    const { space, species, gains } = this;
    const { skeleton, dimension } = this.cells.placement;
    for (const { region, formula } of gainsOf(space.meetings, species)) {
      if (region.dimension !== dimension - 1) continue;
      const sides = skeleton.sidesOn(region);
      const wall = space.onFacets(skeleton.placeSides(sides), this.degree);
      const values = this.evaluator.sample(wall.frame, wall.of(formula));
      const width = wall.frame.pointsPerElement;
      sides.forEach((side, facet) =>
        gains.set(side, [...(gains.get(side) ?? []), values.subarray(facet * width, (facet + 1) * width)]),
      );
    }
  }

  private outflux(trace: Trace): Expr {
    return dot(
      this.flux.map((entry) => trace.limitOf(entry)),
      trace.normal,
    );
  }

  private rho(h: number, cell: number): number {
    return Math.min(h / Math.sqrt(this.diffusivities[cell]), 1 / Math.sqrt(this.kappa));
  }

  private leastDecay(): number {
    const { name, reaction, velocity = [], form } = this.species;
    const spreading = mul(form === "advective" ? -0.5 : 0.5, this.cells.divergence(velocity));
    const decay = add(neg(this.cells.of(differentiate(reaction, name))), spreading);
    return (
      Math.max(
        0,
        this.evaluator.sample(this.cells.frame, decay).reduce((a, b) => Math.min(a, b)),
      ) || 0
    );
  }
}

export function estimate({ system, t, u, rate }: EstimatorContext, options: RobustOptions): ErrorEstimate[] {
  const { space, evaluator, penalty = 0 } = elementsOf(system, BrokenSpace);
  return space.mobile.flatMap((species) => {
    if (!species.diffusion && species.velocity)
      throw new InputError(`The estimator needs ${species.name} to diffuse, however little.`, {
        path: ["species", species.name],
      });
    if (!species.diffusion) return [];
    const rates = evaluator(t, rate).block(species.name);
    const indicators = new Indicators(space, species, evaluator(t, u), { ...options, penalty });
    indicators.addCells(rates);
    indicators.addInnerFacets();
    indicators.addWalls();
    return { species: species.name, squares: indicators.squares, norm: indicators.norm() };
  });
}
