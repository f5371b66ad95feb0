// A uniform mesh with one edge moved to the interface. The mesh is part of the state.
import type { Block } from "@morphogen/core";
import { blockOf } from "@morphogen/core";
import type { BoxAxis } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";

/** The blocks that follow the species. Neither phase is 0, since changes are measured against a block's size. */
export const EDGES = "the interface";
export const PHASES = "the phases";
export const [LEFT, RIGHT] = [1, 2];

/** Views of a state, which last until the arena next allocates. Places count from the left end of the interval. */
export class CutMesh {
  readonly species: readonly Float64Array[];
  /** The right edge of each cell. */
  readonly edges: Float64Array;
  readonly phases: Float64Array;
  readonly length: number;
  readonly spacing: number;

  constructor(axis: BoxAxis, blocks: readonly Block[], u: Vector) {
    const views = blocks.map((block) => blockOf(u, block).values);
    this.species = views.slice(0, -2);
    [this.edges, this.phases] = views.slice(-2);
    this.length = axis.to - axis.from;
    this.spacing = this.length / axis.cells;
  }

  get cells(): number {
    return this.edges.length;
  }

  /** How many cells the left phase has. */
  get cut(): number {
    const first = this.phases.findIndex((phase) => phase > (LEFT + RIGHT) / 2);
    return first < 0 ? this.cells : first;
  }

  get hasInterface(): boolean {
    const { cut } = this;
    return cut > 0 && cut < this.cells;
  }

  get position(): number {
    return this.leftEdge(this.cut);
  }

  leftEdge(cell: number): number {
    return cell === 0 ? 0 : this.edges[cell - 1];
  }

  width(cell: number): number {
    return this.edges[cell] - this.leftEdge(cell);
  }

  /** Lays out the cells for an interface here. At either end there is one phase. */
  place(position: number): void {
    const { cells, edges, phases, spacing, length } = this;
    const cut =
      position <= 0
        ? 0
        : position >= length
          ? cells
          : Math.max(1, Math.min(cells - 1, Math.round(position / spacing)));
    for (let cell = 0; cell < cells; cell++) edges[cell] = cell === cells - 1 ? length : (cell + 1) * spacing;
    phases.fill(LEFT, 0, cut).fill(RIGHT, cut);
    if (cut > 0 && cut < cells) edges[cut - 1] = position;
  }

  /** Once the interface has passed a cell's centre, splits the growing cut cell and merges the shrinking one. */
  remesh(): boolean {
    const { cut, position, spacing, cells } = this;
    const forward = position > (cut + 0.5) * spacing && cut < cells - 1;
    if (!forward && !(position < (cut - 0.5) * spacing && cut > 1)) return false;
    const [changing, donor] = forward ? [cut, cut - 1] : [cut - 1, cut];
    this.merge(forward ? cut : cut - 2);
    for (const values of this.species) values[changing] = values[donor];
    this.phases[changing] = this.phases[donor];
    this.edges[cut - 1] = cut * spacing;
    this.edges[forward ? cut : cut - 2] = position;
    return true;
  }

  /** Hands the last cell of a phase to the other phase. */
  vanish(side: "left" | "right"): void {
    this.merge(side === "left" ? 0 : this.cells - 2);
    this.place(side === "left" ? 0 : this.length);
  }

  /** Gives a cell and the next their weighted mean. */
  private merge(cell: number): void {
    const share = this.width(cell + 1) / (this.width(cell) + this.width(cell + 1));
    for (const values of this.species)
      values.fill((1 - share) * values[cell] + share * values[cell + 1], cell, cell + 2);
  }
}

/** Adds one state's amounts to the cells of another mesh, with each phase stretched to fit. */
function pour(from: CutMesh, share: number, into: CutMesh): void {
  const [source, target] = [from, into].map((mesh) => {
    const { cut, position, length } = mesh;
    // The left phase spans 0 to 1 and the right one 1 to 2.
    const stretched = (edge: number, cell: number): number =>
      cell < cut ? edge / position : 1 + (edge - position) / (length - position);
    return {
      lower: mesh.edges.map((_, cell) => stretched(mesh.leftEdge(cell), cell)),
      upper: mesh.edges.map(stretched),
    };
  });
  for (let i = 0, j = 0; i < from.cells && j < into.cells;) {
    const overlap = Math.min(source.upper[i], target.upper[j]) - Math.max(source.lower[i], target.lower[j]);
    const weight =
      (share * Math.max(overlap, 0) * from.width(i)) / (source.upper[i] - source.lower[i]) / into.width(j);
    into.species.forEach((values, index) => (values[j] += weight * from.species[index][i]));
    if (source.upper[i] < target.upper[j]) i++;
    else j++;
  }
}

/** A state between two that may be cut differently. It keeps every mass, and never mixes the phases. */
export function interpolate(before: CutMesh, after: CutMesh, share: number, out: CutMesh): void {
  out.place(before.position + share * (after.position - before.position));
  for (const values of out.species) values.fill(0);
  pour(before, 1 - share, out);
  pour(after, share, out);
}
