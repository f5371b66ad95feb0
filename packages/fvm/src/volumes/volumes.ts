// What two-point fluxes need to know of a domain. Samplings here index cells; `Layout` turns them to unknowns.
import type { Known, Sampling } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh } from "@morphogen/core";
import type { Point } from "@morphogen/mesh";

/** One value for every element, or one for each. */
export type Column = number | Float64Array;

/** Points at which the fields are known. */
export interface Spots {
  readonly count: number;
  readonly position: readonly Known[];
  /** The quadrature weight, which `share` multiplies. */
  readonly measure: Column;
  readonly share?: number;
  readonly value: Sampling;
  gradient(axis: number): Sampling;
  /** Moves every point by this vector, and the fields linearly with it. */
  readonly offset?: readonly number[];
}

/** Faces, each at right angles to the segment that joins the points of its two cells. */
export interface Faces {
  /** The cell on the left and the cell on the right of each. */
  readonly ends: Int32Array;
  readonly measure: Float64Array;
  readonly distance: Column;
  /** From left to right. */
  readonly normal: readonly Column[];
  readonly position: readonly Float64Array[];
  /** The middles of the two halves of the segment. */
  readonly halves: readonly (readonly Float64Array[])[];
}

/** Pieces of the boundary, each of which belongs to one cell. */
export interface Wall {
  readonly cell: Int32Array;
  /** The next cell inwards. */
  readonly inner: Int32Array;
  /** From the cell's point to the wall: half a cell, or 0 where that point lies on the wall. */
  readonly gap: number;
  readonly measure: Float64Array;
  /** Outward. */
  readonly normal: readonly Column[];
  readonly position: readonly Float64Array[];
  /** Tells which pieces a region holds. */
  within(region: string): (piece: number) => boolean;
}

export interface Volumes {
  readonly description: string;
  readonly cells: Spots & { readonly measure: Float64Array };
  readonly faces: readonly Faces[];
  readonly walls: readonly Wall[];
  readonly display: {
    readonly mesh: DisplayMesh;
    readonly location: DisplayField["location"];
    /** The cell of each displayed value, unless it is the cell of the same number. */
    readonly cell?: Int32Array;
  };
  /** Their weighted sum projects a formula on the cells. */
  projection(): readonly Spots[];
  /** By the scheme's own rule, or an accurate one. Nothing for a region whose values come from `walls`. */
  quadrature(region: string, accurate: boolean): readonly Spots[] | undefined;
  /** Throws `InputError` for a point outside. */
  at(point: Point, region: string): Spots;
}

/** Gauss's rule of degree 5 on [0, 1]. */
export const GAUSS = [-1, 0, 1].map((side) => ({
  place: (1 + side * Math.sqrt(0.6)) / 2,
  weight: side === 0 ? 8 / 18 : 5 / 18,
}));

/** The product of that rule over some axes. */
export function gaussProduct(dimension: number): { places: number[]; weight: number }[] {
  if (dimension === 0) return [{ places: [], weight: 1 }];
  return gaussProduct(dimension - 1).flatMap(({ places, weight }) =>
    GAUSS.map((point) => ({ places: [...places, point.place], weight: weight * point.weight })),
  );
}
