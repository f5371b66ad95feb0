import type { BlockLayout } from "@morphogen/assembly";
import { InputError, type Model, type ModelBindings, type Species } from "@morphogen/core";
import type { SimplexMesh } from "@morphogen/mesh";
import type { Skeleton } from "../broken/skeleton.js";
import { BrokenSpace, type WallUnknowns } from "../broken/space.js";
import type { Trace } from "../broken/trace.js";
import { withLawDiagonal } from "../forms/cross-diffusion.js";
import type { FrameField } from "../sites/frame.js";
import { FluxSpace, type FluxField } from "./flux-space.js";
import { checkInvertible, gradientOf } from "./gradient.js";
import type { MixedOptions } from "./options.js";
import { intakeBlock, wallBlock, WallSpace } from "./wall-space.js";

/** The unknowns of the mixed method. A species that diffuses has a flux q = −D∇u, and values on its boundary. */
export class MixedLayout {
  readonly order: number;
  readonly space: BrokenSpace;
  readonly diffusing: readonly Species[];
  private readonly spaces = new Map<Skeleton, { fluxes: FluxSpace; walls: WallSpace }>();
  /** Those that exchanges or effluxes reach through their walls. */
  private readonly receiving: readonly Species[];

  constructor(
    model: Model,
    readonly law: ModelBindings["transport"],
    readonly mesh: SimplexMesh,
    { order, quadrature }: Pick<MixedOptions, "order" | "quadrature">,
  ) {
    this.order = order;
    const gradient = {
      degree: order + 1,
      of: (trace: Trace, species: Species) => gradientOf(this, trace, species),
    };
    const options = { order, gradient, quadrature, walls: this.wallUnknowns() };
    const space = (this.space = new BrokenSpace(withLawDiagonal(model, law), mesh, options));
    this.diffusing = space.mobile.filter(({ diffusion }) => diffusion);
    this.receiving = this.diffusing.filter((species) => this.receives(species));
    for (const species of space.mobile) checkInvertible(this, species);
    for (const species of this.diffusing) {
      if (space.wallsOf(species).every(({ placement }) => this.wallsOf(species).covers(placement))) continue;
      throw new InputError('The mixed method cannot treat a value on an inner wall. Use "fem" or "dg".', {
        path: ["species", species.name, "boundary"],
      });
    }
  }

  blocks(): BlockLayout[] {
    const algebraic = this.diffusing.flatMap((species) => [
      this.fluxesOf(species).blockOf(species),
      this.wallsOf(species).block(wallBlock(species)),
      ...(this.receiving.includes(species) ? [this.wallsOf(species).block(intakeBlock(species))] : []),
    ]);
    return [...this.space.blocks(), ...algebraic.filter((block) => block.size > 0)];
  }

  fluxesOf(species: Species): FluxSpace {
    return this.spacesOf(species).fluxes;
  }

  wallsOf(species: Species): WallSpace {
    return this.spacesOf(species).walls;
  }

  fluxOn(trace: Trace, species: Species): FluxField {
    return this.fluxesOf(species).on(trace, species);
  }

  intakeOn(side: Trace, species: Species): FrameField | undefined {
    if (!side.isOnFacets || !this.receiving.includes(species)) return undefined;
    return this.wallsOf(species).on(side, intakeBlock(species));
  }

  private wallUnknowns(): WallUnknowns {
    return {
      wallValue: (species, side) =>
        side.isOnFacets && this.diffusing.includes(species) && this.wallsOf(species).covers(side.placement)
          ? this.wallsOf(species).on(side, wallBlock(species)).value
          : undefined,
      intake: (species, side) => this.intakeOn(side, species),
      samplings: (species, placement, points) => {
        const walls = this.diffusing.includes(species) && this.wallsOf(species);
        if (!walls || !walls.covers(placement)) return {};
        const intake = this.receiving.includes(species) && walls.at(placement, points, intakeBlock(species));
        return { value: walls.at(placement, points, wallBlock(species)), ...(intake && { intake }) };
      },
    };
  }

  private receives(species: Species): boolean {
    const { name, efflux } = species;
    const { dimension } = this.space.skeletonOf(species).whole;
    const exchanges = this.space.meetings.some(
      ({ exchange: { from, to }, region }) => region.dimension === dimension - 1 && [from, to].includes(name),
    );
    const crosses = efflux !== undefined && dimension === this.mesh.dimension;
    return (exchanges || crosses) && this.wallsOf(species).size > 0;
  }

  private spacesOf(species: Species): { fluxes: FluxSpace; walls: WallSpace } {
    const skeleton = this.space.skeletonOf(species);
    const spaces = this.spaces.get(skeleton) ?? {
      fluxes: new FluxSpace(skeleton, this.order),
      walls: new WallSpace(skeleton, this.order),
    };
    this.spaces.set(skeleton, spaces);
    return spaces;
  }
}
