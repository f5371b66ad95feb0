import { IDENTITY, picking, type Known, type Sites, type Test, type Unknown } from "@morphogen/assembly";
import { AXES, gradientName, InputError, otherName, type KeyPath, type Species } from "@morphogen/core";
import { mul, namesIn, sym, type Expr } from "@morphogen/expr";
import { findOwners, overlapPoint, vertexCount, type MeshRegion } from "@morphogen/mesh";
import type { Habitat, WallSampling } from "../compartments/habitat.js";
import { whereabouts } from "../compartments/meeting.js";
import type { Barycentric, QuadratureRule } from "../reference/quadrature.js";
import { coordinatesOf } from "../sites/frame.js";
import { tissueOf } from "./geometry.js";

/** For each point, a facet of the walls and the place in it. */
interface Side {
  readonly facets: MeshRegion;
  readonly points: readonly Barycentric[];
}

/**
 * Quadrature points on the common refinement of the two sides of every wall. Each comes twice, once as either cell
 * sees it, so walls conserve mass whether or not their meshes match.
 */
export class WallSites implements Sites {
  readonly elements: number;
  readonly pointsPerElement = 1;
  readonly known: Record<string, Known> = {};
  readonly unknown: Record<string, Unknown> = {};
  readonly weights: Float64Array;
  /** The cell that sees each point as its own. */
  readonly cells: Int32Array;
  private readonly sides: readonly Side[];
  private readonly samplings = new Map<string, WallSampling>();

  /**
   * @param region Only where both sides lie on this.
   * @param kept Which of those points to keep; by default all.
   */
  constructor(
    private readonly habitat: Habitat,
    region: MeshRegion,
    rule: QuadratureRule,
    kept?: readonly boolean[],
  ) {
    const { mesh } = habitat;
    const geometry = tissueOf(mesh);
    const { walls, tissue } = geometry;
    const owners = findOwners(region, walls, vertexCount(mesh));
    const views = tissue.contacts
      .filter(({ facets }) => facets.every((facet) => owners[facet] >= 0))
      .flatMap((contact) =>
        [0, 1].flatMap((own) =>
          rule.points.map((point, q) => ({ contact, own, point, weight: rule.weights[q] })),
        ),
      )
      .filter((_, point) => kept?.[point] ?? true);
    const width = mesh.dimension;
    this.elements = views.length;
    this.weights = Float64Array.from(views, ({ contact, weight }) => contact.measure * weight);
    this.sides = [0, 1].map((side) => ({
      facets: {
        dimension: walls.dimension,
        simplices: new Int32Array(views.length * width).map((_, at) => {
          const { contact, own } = views[Math.floor(at / width)];
          return walls.simplices[contact.facets[own ^ side] * width + (at % width)];
        }),
      },
      points: views.map(({ contact, own, point }) => overlapPoint(contact.corners, point, own ^ side)),
    }));

    const [near] = this.sides;
    const linear = {
      kind: "rows",
      width,
      indices: near.facets.simplices,
      weights: Float64Array.from(near.points.flat()),
    } as const;
    coordinatesOf(mesh).forEach((values, axis) => (this.known[AXES[axis]] = { values, sampling: linear }));
    this.known["#weight"] = { values: this.weights, sampling: IDENTITY };
    this.cells = geometry.partsOf("cells", near.facets) ?? new Int32Array(0);
    this.sides.forEach(({ facets }, side) => {
      for (const partition of ["cells", "walls"] as const) {
        const quantities = geometry.knownAt(
          partition,
          geometry.partsOf(partition, facets) ?? new Int32Array(0),
        );
        for (const [name, source] of Object.entries(quantities))
          this.known[side === 0 ? name : otherName(name)] = source;
      }
    });
  }

  /** Gives the species in a formula their values on the two sides. */
  admit(formula: Expr, path: KeyPath): void {
    const names = namesIn(formula);
    const isNamed = (name: string): boolean => names.has(name) || names.has(otherName(name));
    for (const species of this.habitat.model.species) {
      if (AXES.some((_, axis) => isNamed(gradientName(species.name, axis))))
        throw new InputError("A formula on the walls cannot use a gradient.", { path });
      [species.name, otherName(species.name)].forEach((name, side) => {
        if (names.has(name)) this.unknown[name] = this.samplingOf(species, side, path).value;
      });
    }
  }

  /** ∫ source·v, for the test functions of a species on the near side (0) or on the far one. */
  test(species: Species, side: number, source: Expr, role: "test" | "intake" = "test"): Test[] {
    const functions = this.samplingOf(species, side, ["species", species.name])[role];
    return functions ? [{ ...functions, integrand: mul(sym("#weight"), source) }] : [];
  }

  private samplingOf(species: Species, side: number, path: KeyPath): WallSampling {
    const name = side === 0 ? species.name : otherName(species.name);
    const sampling = this.samplings.get(name) ?? this.sampled(species, this.sides[side]);
    if (!sampling)
      throw new InputError(`This uses ${whereabouts(species)} on walls outside its region.`, { path });
    this.samplings.set(name, sampling);
    return sampling;
  }

  private sampled(species: Species, { facets, points }: Side): WallSampling | undefined {
    const pool = this.habitat.pools.find((other) => other.species === species);
    if (!pool) return this.habitat.samplingOn(species, facets, points);
    const entries = pool.entriesOf(facets);
    const own = entries && { block: species.name, sampling: picking(entries) };
    return own && { value: own, test: own };
  }
}
