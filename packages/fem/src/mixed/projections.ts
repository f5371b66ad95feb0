// Distances from the projections of an exact solution, which fall faster than the errors do (Lu and Zhang, 2016).
import type { AssembledSystem } from "@morphogen/assembly";
import { AXES, type Species } from "@morphogen/core";
import { differentiate, mul, sub, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import { project } from "../broken/local.js";
import type { Trace } from "../broken/trace.js";
import { diffused } from "../forms/fluxes.js";
import { dot, scaled } from "../sites/vectors.js";
import { blockIndex } from "./consistent.js";
import type { Distance } from "./diagnostics.js";
import { fluxBlock, type FluxField } from "./flux-space.js";
import type { MixedLayout } from "./layout.js";

const DEGREE = 8;

/** Compares one species with a formula. */
export class Comparison {
  constructor(
    private readonly layout: MixedLayout,
    private readonly system: AssembledSystem,
    private readonly species: Species,
    private readonly exact: Expr,
  ) {}

  distance(kind: Distance, t: number, u: Vector): number {
    const { layout, system, species } = this;
    const { start, size } =
      system.blocks[blockIndex(system, kind === "value" ? species.name : fluxBlock(species))];
    return system.arena.withScratch((arena) => {
      const gap = arena.vectorOf(u);
      const own = gap.part(start, size);
      if (kind === "value") {
        const projection = project(layout.space, species, this.exact, system.evaluator(t, u));
        own.values.set(projection);
      } else {
        this.interpolateFlux(t, gap, own);
      }
      own.values.set(own.values.map((entry, k) => entry - u.values[start + k]));

      const cells = layout.space.inCells(species, 2 * layout.order + 2);
      const flux = (): FluxField => layout.fluxOn(cells, species);
      const parts = {
        value: () => [cells.fieldOf(species).value],
        flux: () => flux().value,
        divergence: () => [flux().divergence],
      }[kind]();
      const squares = system
        .evaluator(t, gap)
        .sample(cells.frame, mul(cells.frame.weight, dot(parts, parts)));
      return Math.sqrt(squares.reduce((sum, square) => sum + square, 0));
    });
  }

  /** −D∇f for the exact solution f. */
  private exactFlux(trace: Trace): Expr[] {
    const { species, exact } = this;
    const gradient = trace.map.position.map((_, axis) => differentiate(exact, AXES[axis]));
    return scaled(-1, diffused(species, gradient)).map((entry) =>
      trace.of(entry, (other) => (other === species ? exact : undefined)),
    );
  }

  /** Puts the Raviart–Thomas interpolant into `flux`, which is a part of `state`. */
  private interpolateFlux(t: number, state: Vector, flux: Vector): void {
    const { space, order } = this.layout;
    const [skeleton, fluxes] = [space.skeletonOf(this.species), this.layout.fluxesOf(this.species)];
    const facets = space.onFacets(skeleton.placeSides(fluxes.leadingSides), DEGREE);
    const outward = mul(facets.frame.map.measure, dot(this.exactFlux(facets), facets.normal));
    const moments = this.system
      .evaluator(t, state)
      .integrate(facets.frame, fluxes.on(facets, this.species).testOutward(outward));
    flux.values.set(moments);
    if (order === 0) return;

    // The inverse of a facet's mass matrix turns its moments into values at its corners.
    const d = skeleton.whole.dimension;
    const onFacets = fluxes.leadingSides.length * d;
    for (let first = 0; first < onFacets; first += d) {
      const own = moments.subarray(first, first + d);
      const total = own.reduce((sum, moment) => sum + moment, 0);
      flux.values.set(
        own.map((moment) => d * ((d + 1) * moment - total)),
        first,
      );
    }
    flux.values.fill(0, onFacets);
    const inner = this.innerUnknowns(t, state);
    flux.values.set(inner, onFacets);
  }

  /** Those that give each cell the exact mean flux, since ∫λᵢψᵢ·(∇λ₀ − ∇λⱼ) = δᵢⱼ/(d(d + 2)). */
  private innerUnknowns(t: number, state: Vector): Float64Array {
    const fluxes = this.layout.fluxesOf(this.species);
    const cells = this.layout.space.inCells(this.species, DEGREE);
    const d = cells.placement.dimension;
    const { weight, elements, pointsPerElement } = cells.frame;
    const { value } = fluxes.on(cells, this.species);
    const missing = this.exactFlux(cells).map((entry, axis) => sub(entry, value[axis]));
    const [first, ...others] = cells.map.cornerGradients.map((gradient) => dot(missing, gradient));
    const unknowns = new Float64Array(elements * d);
    others.forEach((other, k) => {
      const shares = this.system
        .evaluator(t, state)
        .sample(cells.frame, mul(d * (d + 2), weight, sub(first, other)));
      shares.forEach((share, point) => {
        const cell = Math.floor(point / pointsPerElement);
        unknowns[cell * d + k] += fluxes.signOf(cell * (d + 1) + k + 1) * share;
      });
    });
    return unknowns;
  }
}
