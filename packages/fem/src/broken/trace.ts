import type { Test } from "@morphogen/assembly";
import { AXES, InputError, type Species } from "@morphogen/core";
import {
  add,
  differentiate,
  div,
  mul,
  namesIn,
  num,
  substitution,
  ZERO,
  type Expr,
  type Operation,
} from "@morphogen/expr";
import { outwardNormal, type CellMap } from "../sites/cell-map.js";
import type { Frame, FrameField } from "../sites/frame.js";
import { lengthOf, type ExprVector } from "../sites/vectors.js";
import { tissueOf } from "../tissue/geometry.js";
import { leadingSides, type Placement, type Skeleton } from "./skeleton.js";
import type { BrokenSpace } from "./space.js";

const JUMPING: readonly Operation[] = ["<", "<=", ">", ">=", "==", "!=", "floor", "ceil", "sign"];
/** How far inside its cell a formula that jumps is taken, as a fraction of the cell. */
const INSET = 1e-8;

function canJump(formula: Expr, seen = new Set<Expr>()): boolean {
  if (formula.kind === "number" || formula.kind === "name" || seen.has(formula)) return false;
  seen.add(formula);
  if (formula.kind === "apply" && JUMPING.includes(formula.operation)) return true;
  return formula.args.some((arg) => canJump(arg, seen));
}

/** What stands for the value of a species, where that is not its value in the cell. */
export type Replacement = (species: Species, side: Trace) => Expr | undefined;

/**
 * The species at the points of a frame, as seen from within one cell for each of its simplices. A species of
 * another region is seen from cells of its own, and on a facet between two of those it has their mean.
 */
export class Trace {
  private readonly fields = new Map<Species, FrameField>();
  private readonly guests = new Map<Skeleton, readonly Trace[]>();
  private readonly quantities = new Map<string, Expr | undefined>();

  constructor(
    readonly space: BrokenSpace,
    readonly frame: Frame,
    readonly placement: Placement,
  ) {}

  get map(): CellMap {
    return this.frame.mapOf(this.placement);
  }

  /** Out of the cell, on its leading facet. On a surface it lies in the cell's plane. */
  get normal(): Expr[] {
    return outwardNormal(this.map, this.placement.dimension);
  }

  /** Of the cell over its leading facet. */
  get height(): Expr {
    return div(1, lengthOf(this.map.cornerGradients[this.placement.dimension]));
  }

  /** Whether the frame lies on the leading facets of the cells. */
  get isOnFacets(): boolean {
    return this.frame.region.dimension === this.placement.dimension - 1;
  }

  /** Of a species whose cells these are, or of a uniform one. */
  fieldOf(species: Species): FrameField {
    const field = this.fields.get(species) ?? this.buildField(species);
    this.fields.set(species, field);
    return field;
  }

  /** The same points, seen from the cells of a species: from one side, or on its inner facets from two. */
  sidesOf(species: Species): readonly Trace[] {
    const { space, frame, placement } = this;
    const skeleton = space.skeletonOf(species);
    if (species.uniform || skeleton === placement.skeleton) return [this];
    const known = this.guests.get(skeleton);
    if (known) return known;
    const within = skeleton.placeRegion(placement);
    const near = within ?? skeleton.placeRegion(frame.region);
    if (!near) throw new InputError(`A formula uses ${species.name} outside its region "${species.region}".`);
    const side = new Trace(space, frame, near);
    const isBetween =
      (within ? placement : frame.region).dimension === near.dimension - 1 &&
      leadingSides(near).some((facet) => skeleton.opposite[facet] >= 0);
    const sides = isBetween ? [side, new Trace(space, frame, skeleton.placeAcross(near))] : [side];
    this.guests.set(skeleton, sides);
    return sides;
  }

  /** Tests of a source, of which each side of a species takes an equal share. */
  shared(
    species: Species,
    source: Expr,
    test = (side: Trace, share: Expr): Test[] => side.fieldOf(species).test(share),
  ): Test[] {
    const sides = this.sidesOf(species);
    return sides.flatMap((side) => test(side, div(source, sides.length)));
  }

  /** 1 on the facets where a species of these cells has a prescribed value, and 0 elsewhere. */
  whereFixed(species: Species): Expr {
    if (!this.isOnFacets) return ZERO;
    const marks = this.space.whereFixed(species, this.placement);
    return marks.every((mark) => mark === marks[0]) ? num(marks[0] ?? 0) : this.frame.perSimplex(marks);
  }

  /** A formula of the model with this cell's species in it, but for those that `replaced` gives. */
  of(formula: Expr, replaced?: Replacement): Expr {
    const { names, options } = this.space;
    return substitution((name) => {
      const meaning = names.get(name);
      if (!meaning) return this.quantityNamed(name);
      const { species, axis } = meaning;
      return this.meanOf(species, (side) =>
        axis === undefined
          ? (replaced?.(species, side) ?? side.fieldOf(species).value)
          : (options.gradient?.of(side, species) ?? side.fieldOf(species).gradient)[axis],
      );
    })(formula);
  }

  /** Of a vector of the model's formulas, within each cell. */
  divergence(vector: ExprVector): Expr {
    const slope = (name: string, axis: number): Expr => {
      const meaning = this.space.names.get(name);
      if (!meaning) return num(Number(name === AXES[axis]));
      return this.meanOf(meaning.species, (side) => {
        const field = side.fieldOf(meaning.species);
        return meaning.axis === undefined ? field.gradient[axis] : field.hessian()[meaning.axis][axis];
      });
    };
    const terms = vector.flatMap((entry, axis) =>
      [...namesIn(entry)].map((name) => mul(this.of(differentiate(entry, name)), slope(name, axis))),
    );
    return add(...terms);
  }

  /** As `of`, on a facet. A coefficient that jumps there, as between two materials, takes this cell's value. */
  limitOf(formula: Expr, replaced?: Replacement): Expr {
    if (!canJump(formula)) return this.of(formula, replaced);
    const { position } = this.map;
    const inside = substitution((name) => {
      const axis = AXES.findIndex((other) => other === name);
      return axis < 0 ? undefined : add(position[axis], mul(-INSET, this.height, this.normal[axis]));
    });
    return this.of(inside(formula), replaced);
  }

  private meanOf(species: Species, valueOn: (side: Trace) => Expr): Expr {
    const sides = this.sidesOf(species);
    return div(add(...sides.map(valueOn)), sides.length);
  }

  private buildField(species: Species): FrameField {
    const { space, frame, placement } = this;
    const pool = space.poolOf(species);
    const entries = pool
      ? (pool.entriesOf(placement) ?? pool.entriesOf(frame.region))
      : space.entriesOf(species, placement);
    if (!entries) throw new InputError(`A formula uses ${species.name} where it has no value.`);
    return frame.field(species.name, space.elementOf(species), entries, placement);
  }

  /** What a name stands for, if it is a quantity of the cells or walls of a tissue. */
  private quantityNamed(name: string): Expr | undefined {
    const { space, frame, placement, quantities } = this;
    if (space.mesh.tissue && !quantities.has(name)) {
      const values = tissueOf(space.mesh).quantityOn(name, { cells: placement, walls: frame.region });
      quantities.set(name, values && frame.perSimplex(values));
    }
    return quantities.get(name);
  }
}
