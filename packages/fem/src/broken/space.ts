import type { BlockLayout } from "@morphogen/assembly";
import { AXES, gradientName, type Model, type Species } from "@morphogen/core";
import { ONE, type Expr } from "@morphogen/expr";
import { counting, type MeshRegion, type SimplexMesh } from "@morphogen/mesh";
import type { Habitat, WallSampling } from "../compartments/habitat.js";
import { meetingsOf, type Meeting } from "../compartments/meeting.js";
import { Pool } from "../compartments/pool.js";
import { checkResidence } from "../compartments/residence.js";
import { pointSampling, type ReferenceElement } from "../reference/element.js";
import { multiIndices } from "../reference/lattice.js";
import { orthonormalElement } from "../reference/orthonormal.js";
import { simplexRule, type Barycentric, type QuadratureRule } from "../reference/quadrature.js";
import { polynomialDegree } from "../sites/degree.js";
import { Frame, type FrameField } from "../sites/frame.js";
import type { ExprVector } from "../sites/vectors.js";
import { regionOf } from "../space/walls.js";
import { checkContinuity } from "../tissue/geometry.js";
import { brokenWalls, innerFacets, type BrokenWall, type InnerFacets } from "./facets.js";
import { leadingFaces, leadingSides, Skeleton, type Placement } from "./skeleton.js";
import { Trace, type Replacement } from "./trace.js";

/** The unknowns that a method has on the boundary of a species, besides those in its cells. */
export interface WallUnknowns {
  readonly wallValue: Replacement;
  /** What exchanges bring through the wall, as a field that their gains are tested with. */
  readonly intake: (species: Species, side: Trace) => FrameField | undefined;
  /** Both, at one point on the leading facet of each placed cell. */
  readonly samplings: (
    species: Species,
    placement: Placement,
    points: readonly Barycentric[],
  ) => Partial<WallSampling>;
}

export interface BrokenOptions {
  readonly order: number;
  /** The degree of the rule for whatever a lower one cannot integrate exactly. @defaultValue 2·order + 4 */
  readonly quadrature?: number;
  /** What stands for the gradient of a species, with its degree. By default it is the gradient in each cell. */
  readonly gradient?: { readonly degree: number; of(trace: Trace, species: Species): ExprVector };
  readonly walls?: WallUnknowns;
}

/**
 * Polynomials in each cell of a species' region, with no continuity. Each species has one block, in which a
 * cell's unknowns adjoin.
 */
export class BrokenSpace implements Habitat {
  readonly order: number;
  /** The uniform species. */
  readonly pools: readonly Pool[];
  readonly meetings: readonly Meeting[];
  /** What a name in a formula is: a species, or with `axis` a component of its gradient. */
  readonly names = new Map<string, { readonly species: Species; readonly axis?: number }>();
  private readonly elements: ReferenceElement[] = [];
  /** Of regions as a tissue's walls part them, and as continuous species see them. */
  private readonly skeletons = [0, 1].map(() => new WeakMap<MeshRegion, Skeleton>());
  private readonly indices = new WeakMap<Placement["corners"], Int32Array>();
  private readonly walls = new Map<Species, readonly BrokenWall[]>();
  private readonly inner = new Map<Species | Skeleton, InnerFacets>();

  constructor(
    readonly model: Model,
    readonly mesh: SimplexMesh,
    readonly options: BrokenOptions,
  ) {
    this.order = options.order;
    this.pools = model.species.filter(({ uniform }) => uniform).map((species) => new Pool(species, mesh));
    this.meetings = meetingsOf(model, mesh);
    for (const species of model.species) {
      this.names.set(species.name, { species });
      for (let axis = 0; axis < mesh.spaceDimension; axis++)
        this.names.set(gradientName(species.name, axis), { species, axis });
    }
    checkContinuity(model, mesh);
    checkResidence(this);
  }

  blocks(): BlockLayout[] {
    return this.model.species.map((species) => ({ name: species.name, size: this.sizeOf(species) }));
  }

  sizeOf(species: Species): number {
    const { cells } = this.skeletonOf(species).whole;
    return this.poolOf(species)?.size ?? cells.length * this.elementOf(species).basis.length;
  }

  poolOf(species: Species): Pool | undefined {
    return this.pools.find((pool) => pool.species === species);
  }

  skeletonOf({ region, uniform, partition }: Species): Skeleton {
    const origins = uniform || partition ? undefined : this.mesh.tissue?.origins;
    return this.skeletonOn(regionOf(this.mesh, region), origins);
  }

  /** Values at nodes are coefficients of the Bernstein basis, so the field stays between the least and the largest. */
  elementOf(species: Species): ReferenceElement {
    const { dimension } = this.skeletonOf(species).whole;
    if (species.uniform || species.values === "cells") return { dimension, basis: [ONE] };
    const element = (this.elements[dimension] ??= orthonormalElement(dimension, this.order));
    return species.values ? { dimension, basis: element.basis } : element;
  }

  /** The unknowns of a species that is not uniform, in each of some of its cells. */
  entriesOf({ values }: Species, placement: Placement): Int32Array {
    return values === "cells" ? placement.cells : this.indicesOf(placement);
  }

  samplingOn(species: Species, facets: MeshRegion, points: readonly Barycentric[]): WallSampling | undefined {
    const placement = this.skeletonOf(species).placeRegion(facets);
    if (!placement) return undefined;
    const sampling = pointSampling(this.elementOf(species), this.entriesOf(species, placement), points);
    const value = { block: species.name, sampling };
    if (facets.dimension === placement.dimension) return { value, test: value };
    // Where the species is fixed, the wall takes what it gains.
    const fixed = this.whereFixed(species, placement);
    const weights = sampling.weights.map(
      (weight, at) => weight * (1 - fixed[Math.floor(at / sampling.width)]),
    );
    const test = fixed.includes(1) ? { ...value, sampling: { ...sampling, weights } } : value;
    return { value, test, ...this.options.walls?.samplings(species, placement, points) };
  }

  /** For the leading facet of each placed cell, 1 if the species has a prescribed value there, and else 0. */
  whereFixed(species: Species, placement: Placement): Float64Array {
    const walls = this.wallsOf(species).filter(({ condition }) => condition.kind === "value");
    const fixed = new Set(walls.flatMap(({ sides }) => [...sides]));
    return Float64Array.from(leadingSides(placement), (side) => Number(fixed.has(side)));
  }

  /** The degree of a rule for formulas times a polynomial of degree `factorDegree`. */
  degreeFor(formulas: readonly Expr[], factorDegree: number): number {
    const { order, gradient, quadrature = 2 * order + 4 } = this.options;
    const degreeOfName = (name: string): number => {
      const meaning = this.names.get(name);
      if (meaning?.species.uniform) return 0;
      if (meaning) return meaning.axis === undefined ? order : (gradient?.degree ?? order - 1);
      return this.model.inputs.includes(name) ? Infinity : Number(AXES.some((axis) => axis === name));
    };
    const highest = Math.max(0, ...formulas.map((formula) => polynomialDegree(formula, degreeOfName)));
    return Math.min(highest + factorDegree, quadrature);
  }

  /** At the points of a rule, or of a rule of some degree, in every cell of a species. */
  inCells(species: Species, rule: QuadratureRule | number): Trace {
    const { whole } = this.skeletonOf(species);
    return this.traceOn(whole, rule, whole);
  }

  /** In every simplex of any region. */
  on(region: MeshRegion, rule: QuadratureRule | number): Trace {
    const { whole } = this.skeletonOn(region);
    return this.traceOn(whole, rule, whole);
  }

  /** On the leading facet of each placed cell, from within that cell. */
  onFacets(placement: Placement, rule: QuadratureRule | number): Trace {
    return this.traceOn(leadingFaces(placement, placement.dimension - 1), rule, placement);
  }

  /** On the facets that a species passes through, from each of their two cells. */
  onInnerFacets(species: Species, degree: number): [Trace, Trace] {
    const skeleton = this.skeletonOf(species);
    const held = new Set(
      this.wallsOf(species).flatMap(({ sides }) => [...sides.filter((side) => skeleton.opposite[side] >= 0)]),
    );
    const owner = held.size > 0 ? species : skeleton;
    const [near, far] = this.inner.get(owner) ?? innerFacets(skeleton, held);
    this.inner.set(owner, [near, far]);
    const first = this.onFacets(near, degree);
    return [first, new Trace(this, first.frame, far)];
  }

  wallsOf(species: Species): readonly BrokenWall[] {
    if (species.uniform) return [];
    const walls = this.walls.get(species) ?? brokenWalls(this.mesh, this.skeletonOf(species), species);
    this.walls.set(species, walls);
    return walls;
  }

  /** The species that have cells to move through, unlike one on a point. */
  get mobile(): Species[] {
    return this.model.species.filter((one) => !one.uniform && this.skeletonOf(one).whole.dimension > 0);
  }

  private traceOn(region: MeshRegion, rule: QuadratureRule | number, placement: Placement): Trace {
    const points = typeof rule === "number" ? simplexRule(region.dimension, rule) : rule;
    return new Trace(this, new Frame(this.mesh, region, points), placement);
  }

  private skeletonOn(region: MeshRegion, origins?: Int32Array): Skeleton {
    const known = this.skeletons[origins ? 1 : 0];
    const skeleton = known.get(region) ?? new Skeleton(this.mesh, region, origins);
    known.set(region, skeleton);
    return skeleton;
  }

  /** The unknowns of each placed cell, in the element's order. The same array comes back each time. */
  private indicesOf({ cells, corners, dimension }: Placement): Int32Array {
    const known = this.indices.get(corners);
    if (known) return known;
    const { order } = this.options;
    const functions = multiIndices(dimension, order);
    const keyOf = (index: readonly number[], turn: ArrayLike<number>): number =>
      index.reduce((key, power, k) => key + power * (order + 1) ** turn[k], 0);
    const numberOf = new Map(
      functions.map((index, number) => [keyOf(index, counting(dimension + 1)), number]),
    );
    const renumberings = new Map<string, number[]>();
    const indices = new Int32Array(cells.length * functions.length);
    cells.forEach((cell, entry) => {
      const turn = corners.subarray(entry * (dimension + 1), (entry + 1) * (dimension + 1));
      const name = turn.join();
      const numbers =
        renumberings.get(name) ?? functions.map((index) => numberOf.get(keyOf(index, turn)) ?? -1);
      renumberings.set(name, numbers);
      numbers.forEach((number, k) => (indices[entry * numbers.length + k] = cell * numbers.length + number));
    });
    this.indices.set(corners, indices);
    return indices;
  }
}
