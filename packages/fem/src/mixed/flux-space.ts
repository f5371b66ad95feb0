// Raviart and Thomas (1977). In a cell T the flux is Σᵢ ±fᵢ·ψᵢ, where ψᵢ = (x − Pᵢ)/(d|T|) carries a unit flux
// out through the facet opposite corner Pᵢ and none through the others. At order 0, fᵢ is a number. At order 1
// it is linear: its values at the facet's corners are shared with the next cell, and that at Pᵢ is the cell's own.
import type { BlockLayout, Test } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, div, mul, ONE, sub, ZERO, type Expr } from "@morphogen/expr";
import { counting } from "@morphogen/mesh";
import type { Placement, Skeleton } from "../broken/skeleton.js";
import type { Trace } from "../broken/trace.js";
import type { ReferenceElement } from "../reference/element.js";
import { lagrangeElement } from "../reference/lagrange.js";
import { combination, dot, scaled, type ExprVector } from "../sites/vectors.js";

/** One fixed entry of 0, for the functions that a space leaves out. */
export const SPARE_ENTRY = {
  sites: { elements: 1, pointsPerElement: 1, known: {}, unknown: {} },
  formula: ZERO,
};

/** A flux at the points of a trace. */
export interface FluxField {
  readonly value: ExprVector;
  readonly divergence: Expr;
  /** Its outward component on the leading facet. */
  readonly outward: Expr;
  /** ∫ vector·v + scalar·div v, for every test function v. */
  test(vector: ExprVector, scalar: Expr): Test[];
  /** ∫ scalar·v·n on the leading facet. */
  testOutward(scalar: Expr): Test[];
}

export function fluxBlock({ name }: Species): string {
  return `flux of ${name}`;
}

export function nodalElement(dimension: number, order: number): ReferenceElement {
  return order === 0 ? { dimension, basis: [ONE] } : lagrangeElement(dimension, 1);
}

/** The unknowns of one flux: those of the facets, then those inside cells. */
export class FluxSpace {
  readonly size: number;
  /** One side of each facet, in the order of their unknowns, which measure the flux out of that side. */
  readonly leadingSides: Int32Array;
  /** For each side, the entries of its f: one, or one for each corner of the cell. */
  private readonly entries: Int32Array;
  private readonly placed = new WeakMap<Placement, { indices: Int32Array; signs: Float64Array }[]>();
  private readonly fields = new WeakMap<Trace, Map<Species, FluxField>>();

  constructor(
    private readonly skeleton: Skeleton,
    readonly order: number,
  ) {
    skeleton.refuseBranching();
    const { opposite, whole } = skeleton;
    const width = whole.dimension + 1;
    const each = order === 0 ? 1 : width;
    const entries = (this.entries = new Int32Array(opposite.length * each));
    const entryAt = (side: number, vertex: number): number =>
      side * each + (order === 0 ? 0 : whole.simplices.indexOf(vertex, side - (side % width)) % width);
    let count = 0;
    this.leadingSides = counting(opposite.length).filter((side) => this.signOf(side) > 0);
    this.leadingSides.forEach((side) => {
      const other = opposite[side];
      const partners = other < 0 ? [] : skeleton.partnersOf(skeleton.verticesOf(side), other);
      skeleton
        .verticesOf(side)
        .slice(0, each)
        .forEach((vertex, k) => {
          if (other >= 0) entries[entryAt(other, partners[k])] = count;
          entries[entryAt(side, vertex)] = count++;
        });
    });
    this.size = count + order * whole.cells.length * whole.dimension;
    if (order === 0) return;
    // Σ λᵢψᵢ = 0, so one inner function of each cell is spare. It takes the fixed entry, which is 0.
    for (let side = 0; side < opposite.length; side++)
      entries[side * each + (side % width)] = side % width === 0 ? this.size : count++;
  }

  signOf(side: number): number {
    const other = this.skeleton.opposite[side];
    return other >= 0 && other < side ? -1 : 1;
  }

  blockOf(species: Species): BlockLayout {
    const fixed = this.order === 0 ? [] : [SPARE_ENTRY];
    return { name: fluxBlock(species), size: this.size, fixed, algebraic: true };
  }

  on(trace: Trace, species: Species): FluxField {
    const known = this.fields.get(trace) ?? new Map<Species, FluxField>();
    const field = known.get(species) ?? this.build(trace, species);
    this.fields.set(trace, known.set(species, field));
    return field;
  }

  private build({ frame, placement, map }: Trace, species: Species): FluxField {
    const { dimension } = placement;
    const size = map.position.length;
    const element = nodalElement(dimension, this.order);
    const coordinates = frame.barycentricIn(placement).slice(1);
    const fromFirstCorner = combination(coordinates, map.edges, size);
    const parts = this.place(placement).map(({ indices, signs }, corner) => {
      const sign = frame.perSimplex(signs);
      const offset = fromFirstCorner.map((entry, axis) =>
        corner === 0 ? entry : sub(entry, map.edges[corner - 1][axis]),
      );
      const field = frame.field(fluxBlock(species), element, indices, placement);
      const spread = div(sign, map.measure);
      return { field, sign, spread, ψ: scaled(div(spread, dimension), offset) };
    });
    const leading = parts[dimension];
    const density = div(leading.sign, frame.map.measure);
    return {
      value: combination(
        parts.map(({ field }) => field.value),
        parts.map(({ ψ }) => ψ),
        size,
      ),
      divergence: add(
        ...parts.map(({ field, spread, ψ }) => add(mul(spread, field.value), dot(ψ, field.gradient))),
      ),
      outward: mul(density, leading.field.value),
      test: (vector, scalar) =>
        parts.flatMap(({ field, spread, ψ }) => [
          ...field.test(add(dot(vector, ψ), mul(scalar, spread))),
          ...field.testGradient(scaled(scalar, ψ)),
        ]),
      testOutward: (scalar) => leading.field.test(mul(density, scalar)),
    };
  }

  /** For each corner of the placed cells, the entries and the sign of the facet opposite it. */
  private place(placement: Placement): { indices: Int32Array; signs: Float64Array }[] {
    const known = this.placed.get(placement);
    if (known) return known;
    const { cells, corners, dimension } = placement;
    const width = dimension + 1;
    const each = this.order === 0 ? 1 : width;
    const parts = Array.from({ length: width }, (_, corner) => {
      const indices = new Int32Array(cells.length * each);
      const signs = new Float64Array(cells.length);
      cells.forEach((cell, entry) => {
        const side = cell * width + corners[entry * width + corner];
        signs[entry] = this.signOf(side);
        for (let k = 0; k < each; k++)
          indices[entry * each + k] = this.entries[side * each + this.order * corners[entry * width + k]];
      });
      return { indices, signs };
    });
    this.placed.set(placement, parts);
    return parts;
  }
}
