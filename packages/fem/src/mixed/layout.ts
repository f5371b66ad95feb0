import type { BlockLayout } from "@morphogen/assembly";
import { dependenciesOf, InputError, type Model, type Species } from "@morphogen/core";
import { add, div, neg, ZERO, type Expr } from "@morphogen/expr";
import type { SimplexMesh } from "@morphogen/mesh";
import type { Placement } from "../broken/skeleton.js";
import { BrokenSpace } from "../broken/space.js";
import type { Replacement, Trace } from "../broken/trace.js";
import { diffusionMatrix } from "../forms/fluxes.js";
import type { FrameField } from "../sites/frame.js";
import { combination, dot, inverseTransposed, type ExprVector } from "../sites/vectors.js";
import { FluxSpace, nodalElement } from "./flux-space.js";

export function wallBlock({ name }: Species): string {
  return `${name} at the wall`;
}

/** The unknowns of the mixed method. A species that diffuses has a flux q = −D∇u, and values on the boundary. */
export class MixedLayout {
  readonly space: BrokenSpace;
  readonly fluxes: FluxSpace;
  readonly diffusing: readonly Species[];
  /** The number of each side of the boundary among those sides. */
  private readonly wallNumbers = new Map<number, number>();

  constructor(
    model: Model,
    readonly mesh: SimplexMesh,
    readonly order: number,
    quadrature?: number,
  ) {
    const gradient = {
      degree: order + 1,
      of: (trace: Trace, species: Species) => this.gradientOf(trace, species),
    };
    this.space = new BrokenSpace(model, mesh, { order, gradient, quadrature });
    this.fluxes = new FluxSpace(this.space.skeleton, order);
    this.diffusing = model.species.filter(({ diffusion }) => diffusion);
    this.space.skeleton.opposite.forEach((other, side) => {
      if (other < 0) this.wallNumbers.set(side, this.wallNumbers.size);
    });
    for (const species of this.diffusing) this.check(species);
  }

  blocks(): BlockLayout[] {
    const size = this.wallNumbers.size * this.unknownsPerFacet;
    const algebraic = this.diffusing.flatMap((species) => [
      this.fluxes.blockOf(species),
      { name: wallBlock(species), size, algebraic: true },
    ]);
    return [...this.space.blocks(), ...algebraic.filter((block) => block.size > 0)];
  }

  /** The entries of the leading facets of some cells in a block of boundary values; negative off the boundary. */
  entriesOf({ cells, corners, dimension }: Placement): Int32Array {
    const [each, width] = [this.unknownsPerFacet, dimension + 1];
    return new Int32Array(cells.length * each).map((_, at) => {
      const entry = Math.floor(at / each);
      const [corner, apex] = [corners[entry * width + (at % each)], corners[entry * width + dimension]];
      const rank = each === 1 ? 0 : corner - Number(corner > apex);
      return (this.wallNumbers.get(cells[entry] * width + apex) ?? -1) * each + rank;
    });
  }

  /** The values on the wall of species that have them, if a trace lies all on the boundary. */
  wallValues(trace: Trace): Replacement | undefined {
    if (trace.frame.region.dimension !== trace.placement.dimension - 1) return undefined;
    const entries = this.entriesOf(trace.placement);
    if (entries.some((entry) => entry < 0)) return undefined;
    return (species) => species.diffusion && this.wallField(trace, entries, species).value;
  }

  wallField(trace: Trace, entries: Int32Array, species: Species): FrameField {
    return trace.frame.field(
      wallBlock(species),
      nodalElement(trace.frame.region.dimension, this.order),
      entries,
    );
  }

  /** −D⁻¹(q + the drive). On a surface, D acts within the cell's plane. */
  gradientOf(trace: Trace, species: Species): ExprVector {
    const { diffusion, name, drive } = species;
    if (!diffusion) {
      throw new InputError(
        `The mixed method takes a gradient from the flux, and ${name} has none, as it does not diffuse. Use "fem".`,
      );
    }

    const onFacet = trace.frame.region.dimension < trace.placement.dimension;
    const inCell = (formula: Expr): Expr => (onFacet ? trace.limitOf(formula) : trace.of(formula));
    const flux = this.fluxes
      .on(trace, species)
      .value.map((entry, axis) => add(entry, inCell(drive?.[axis] ?? ZERO)));
    if (diffusion.kind === "scalar") return flux.map((entry) => neg(div(entry, inCell(diffusion.value))));
    const rows = diffusion.rows.map((row) => row.map(inCell));
    const duals = trace.map.cornerGradients.slice(1);
    // With ∇u = Σ aₗ∇λₗ, the equations are ∇λₖ·D∇u = −∇λₖ·q.
    const gram = duals.map((k) =>
      duals.map((l) =>
        dot(
          k,
          rows.map((row) => dot(row, l)),
        ),
      ),
    );
    const loads = duals.map((dual) => neg(dot(dual, flux)));
    return combination(combination(loads, inverseTransposed(gram), duals.length), duals, flux.length);
  }

  /** n·Dn on a wall. */
  diffusivityAcross(wall: Trace, species: Species): Expr {
    const { normal } = wall;
    const rows = diffusionMatrix(species, normal.length);
    return dot(
      normal,
      rows.map((row) =>
        dot(
          row.map((entry) => wall.limitOf(entry)),
          normal,
        ),
      ),
    );
  }

  private get unknownsPerFacet(): number {
    return this.order === 0 ? 1 : this.space.mesh.dimension;
  }

  private check(species: Species): void {
    const { model, mesh } = this.space;
    const refuse = (what: string, key: string): InputError =>
      new InputError(`The mixed method cannot treat ${what}. Use "fem" or "dg".`, {
        path: ["species", species.name, key],
      });
    if (dependenciesOf(model, diffusionMatrix(species, mesh.spaceDimension).flat()).gradients)
      throw refuse("a diffusivity that depends on a gradient", "diffusion");
    if (
      this.space
        .facetsOf(species)
        .walls.some(({ sides }) => sides.some((side) => !this.wallNumbers.has(side)))
    )
      throw refuse("a value on an inner wall", "boundary");
  }
}
