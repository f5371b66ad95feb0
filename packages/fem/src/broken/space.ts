import type { BlockLayout } from "@morphogen/assembly";
import {
  AXES,
  gradientName,
  InputError,
  type BoundaryCondition,
  type Model,
  type Species,
} from "@morphogen/core";
import { ONE, type Expr } from "@morphogen/expr";
import { counting, simplexMeasures, type SimplexMesh } from "@morphogen/mesh";
import type { ReferenceElement } from "../reference/element.js";
import { multiIndices } from "../reference/lattice.js";
import { orthonormalElement } from "../reference/orthonormal.js";
import { simplexRule, type QuadratureRule } from "../reference/quadrature.js";
import { polynomialDegree } from "../sites/degree.js";
import { Frame } from "../sites/frame.js";
import type { ExprVector } from "../sites/vectors.js";
import { wallsOf } from "../space/walls.js";
import { leadingFaces, Skeleton, type Placement } from "./skeleton.js";
import { Trace } from "./trace.js";

export interface BrokenOptions {
  readonly order: number;
  /** The degree of the rule for whatever a lower one cannot integrate exactly. @defaultValue 2·order + 4 */
  readonly quadrature?: number;
  /** What stands for the gradient of a species, with its degree. By default it is the gradient in each cell. */
  readonly gradient?: { readonly degree: number; of(trace: Trace, species: Species): ExprVector };
}

/** The cells along which one condition holds, each with that facet first. */
export interface BrokenWall {
  readonly condition: BoundaryCondition;
  readonly sides: Int32Array;
  readonly placement: Placement;
}

/** The facets through which a species passes from cell to cell, and the rest. */
export interface Facets {
  readonly inner: readonly [Placement, Placement];
  readonly walls: readonly BrokenWall[];
}

/** Polynomials in each cell, with no continuity. Each species has one block, in which a cell's unknowns adjoin. */
export class BrokenSpace {
  readonly skeleton: Skeleton;
  readonly element: ReferenceElement;
  /** What a name in a formula is: a species, or with `axis` a component of its gradient. */
  readonly names = new Map<string, { readonly species: Species; readonly axis?: number }>();
  /** The diagonal of the mass matrix, which has no other entries. */
  readonly masses: Float64Array;
  private readonly indices = new WeakMap<Placement["corners"], Int32Array>();
  private readonly facets = new Map<Species, Facets>();
  private allInner?: Facets["inner"];

  constructor(
    readonly model: Model,
    readonly mesh: SimplexMesh,
    readonly options: BrokenOptions,
  ) {
    this.skeleton = new Skeleton(mesh);
    this.element = orthonormalElement(mesh.dimension, options.order);
    const [measures, width] = [simplexMeasures(mesh, this.skeleton.whole), this.element.basis.length];
    this.masses = new Float64Array(measures.length * width).map((_, at) => measures[Math.floor(at / width)]);
    for (const species of model.species) {
      this.names.set(species.name, { species });
      for (let axis = 0; axis < mesh.spaceDimension; axis++)
        this.names.set(gradientName(species.name, axis), { species, axis });
    }
  }

  blocks(): BlockLayout[] {
    return this.model.species.map(({ name, values }) => ({
      name,
      size: values === "cells" ? this.skeleton.whole.cells.length : this.masses.length,
    }));
  }

  /** Values at nodes are coefficients of the Bernstein basis, so the field stays between the least and the largest. */
  basisOf({ values }: Species, placement: Placement): { element: ReferenceElement; indices: Int32Array } {
    const { dimension, basis } = this.element;
    if (values === "cells") return { element: { dimension, basis: [ONE] }, indices: placement.cells };
    return { element: values ? { dimension, basis } : this.element, indices: this.indicesOf(placement) };
  }

  /** The unknowns of each placed cell, in the element's order. The same array comes back each time. */
  indicesOf({ cells, corners, dimension }: Placement): Int32Array {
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

  /** The degree of a rule for formulas times a polynomial of degree `factorDegree`. */
  degreeFor(formulas: readonly Expr[], factorDegree: number): number {
    const { order, gradient, quadrature = 2 * order + 4 } = this.options;
    const degreeOfName = (name: string): number => {
      const meaning = this.names.get(name);
      if (meaning) return meaning.axis === undefined ? order : (gradient?.degree ?? order - 1);
      return this.model.inputs.includes(name) ? Infinity : Number(AXES.some((axis) => axis === name));
    };
    const highest = Math.max(0, ...formulas.map((formula) => polynomialDegree(formula, degreeOfName)));
    return Math.min(highest + factorDegree, quadrature);
  }

  /** At the points of a rule, or of a rule of some degree, in every cell. */
  inCells(rule: QuadratureRule | number): Trace {
    const { whole } = this.skeleton;
    const points = typeof rule === "number" ? simplexRule(whole.dimension, rule) : rule;
    return new Trace(this, new Frame(this.mesh, whole, points), whole);
  }

  /** On the leading facet of each placed cell, from within that cell. */
  onFacets(placement: Placement, rule: QuadratureRule | number): Trace {
    const facets = leadingFaces(placement, placement.dimension - 1);
    const points = typeof rule === "number" ? simplexRule(facets.dimension, rule) : rule;
    return new Trace(this, new Frame(this.mesh, facets, points), placement);
  }

  /** On the facets that a species passes through, from each of their two cells. */
  onInnerFacets(species: Species, degree: number): [Trace, Trace] {
    const [near, far] = this.facetsOf(species).inner;
    const first = this.onFacets(near, degree);
    return [first, new Trace(this, first.frame, far)];
  }

  facetsOf(species: Species): Facets {
    const known = this.facets.get(species);
    if (known) return known;
    const { skeleton, mesh } = this;
    const walls = wallsOf(mesh, species).map(({ condition, region }) => {
      if (region.dimension !== mesh.dimension - 1) {
        throw new InputError(
          `Discontinuous elements can fix ${species.name} only on facets of the mesh. Use the discretisation "fem".`,
          { path: ["species", species.name, "boundary"] },
        );
      }
      const sides = skeleton.sidesOn(region);
      return { condition, sides, placement: skeleton.placeSides(sides) };
    });
    const held = new Set(
      walls.flatMap(({ sides }) => [...sides.filter((side) => skeleton.opposite[side] >= 0)]),
    );
    const inner = held.size > 0 ? this.innerFacets(held) : (this.allInner ??= this.innerFacets(held));
    this.facets.set(species, { inner, walls });
    return { inner, walls };
  }

  private innerFacets(held: ReadonlySet<number>): Facets["inner"] {
    const { skeleton } = this;
    const sides = counting(skeleton.opposite.length).filter(
      (side) => side < skeleton.opposite[side] && !held.has(side),
    );
    return [skeleton.placeSides(sides), skeleton.placeAcross(sides)];
  }
}
