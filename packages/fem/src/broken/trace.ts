import { AXES, type Species } from "@morphogen/core";
import {
  add,
  differentiate,
  div,
  mul,
  namesIn,
  num,
  substitution,
  type Expr,
  type Operation,
} from "@morphogen/expr";
import { outwardNormal, type CellMap } from "../sites/cell-map.js";
import type { Frame, FrameField } from "../sites/frame.js";
import { lengthOf, type ExprVector } from "../sites/vectors.js";
import type { Placement } from "./skeleton.js";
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
export type Replacement = (species: Species) => Expr | undefined;

/** The species at the points of a frame, as seen from within one cell for each of its simplices. */
export class Trace {
  private readonly fields = new Map<Species, FrameField>();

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

  fieldOf(species: Species): FrameField {
    const { space, frame, placement } = this;
    const { element, indices } = space.basisOf(species, placement);
    const field = this.fields.get(species) ?? frame.field(species.name, element, indices, placement);
    this.fields.set(species, field);
    return field;
  }

  /** A formula of the model with this cell's species in it, but for those that `replaced` gives. */
  of(formula: Expr, replaced?: Replacement): Expr {
    return substitution((name) => {
      const meaning = this.space.names.get(name);
      if (!meaning) return undefined;
      const { species, axis } = meaning;
      if (axis === undefined) return replaced?.(species) ?? this.fieldOf(species).value;
      return (this.space.options.gradient?.of(this, species) ?? this.fieldOf(species).gradient)[axis];
    })(formula);
  }

  /** Of a vector of the model's formulas, within each cell. */
  divergence(vector: ExprVector): Expr {
    const slope = (name: string, axis: number): Expr => {
      const meaning = this.space.names.get(name);
      if (!meaning) return num(Number(name === AXES[axis]));
      const field = this.fieldOf(meaning.species);
      return meaning.axis === undefined ? field.gradient[axis] : field.hessian()[meaning.axis][axis];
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
}
