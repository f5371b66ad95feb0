import type { BlockLayout, Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { leadingSides, type Placement, type Skeleton } from "../broken/skeleton.js";
import type { Trace } from "../broken/trace.js";
import { pointSampling } from "../reference/element.js";
import type { Barycentric } from "../reference/quadrature.js";
import type { FrameField } from "../sites/frame.js";
import { nodalElement, SPARE_ENTRY } from "./flux-space.js";

export function wallBlock({ name }: Species): string {
  return `${name} at the wall`;
}

/** What exchanges and effluxes bring through the wall, which its condition must know of. */
export function intakeBlock({ name }: Species): string {
  return `intake of ${name}`;
}

/** Functions on the boundary of a region, which jump between its facets. */
export class WallSpace {
  readonly size: number;
  /** The number of each side of the boundary among those sides. */
  private readonly numbers = new Map<number, number>();
  private readonly each: number;

  constructor(
    { opposite, whole }: Skeleton,
    private readonly order: number,
  ) {
    opposite.forEach((other, side) => {
      if (other < 0) this.numbers.set(side, this.numbers.size);
    });
    this.each = order === 0 ? 1 : whole.dimension;
    this.size = this.numbers.size * this.each;
  }

  block(name: string): BlockLayout {
    return { name, size: this.size, fixed: [SPARE_ENTRY], algebraic: true };
  }

  /** Whether the leading facets of some cells all lie on the boundary. */
  covers(placement: Placement): boolean {
    return this.size > 0 && leadingSides(placement).every((side) => this.numbers.has(side));
  }

  /** The entries of the leading facets of some cells. Those off the boundary take the spare entry. */
  entriesOf({ cells, corners, dimension }: Placement): Int32Array {
    const [{ each }, width] = [this, dimension + 1];
    return new Int32Array(cells.length * each).map((_, at) => {
      const entry = Math.floor(at / each);
      const [corner, apex] = [corners[entry * width + (at % each)], corners[entry * width + dimension]];
      const number = this.numbers.get(cells[entry] * width + apex);
      const rank = each === 1 ? 0 : corner - Number(corner > apex);
      return number === undefined ? this.size : number * each + rank;
    });
  }

  on({ frame, placement }: Trace, block: string): FrameField {
    return frame.field(block, nodalElement(placement.dimension - 1, this.order), this.entriesOf(placement));
  }

  /** At one point on the leading facet of each placed cell. */
  at(placement: Placement, points: readonly Barycentric[], block: string): Unknown {
    const element = nodalElement(placement.dimension - 1, this.order);
    return { block, sampling: pointSampling(element, this.entriesOf(placement), points) };
  }
}
