import type { BlockLayout } from "@morphogen/assembly";
import { AXES, gradientName, type DualCells, type Model, type Species } from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import { vertexCount, type MeshRegion, type SimplexMesh } from "@morphogen/mesh";
import type { Habitat, WallSampling } from "../compartments/habitat.js";
import { meetingsOf, type Meeting } from "../compartments/meeting.js";
import { isPooled, Pool } from "../compartments/pool.js";
import { pointSampling } from "../reference/element.js";
import { lagrangeElement, type Order } from "../reference/lagrange.js";
import type { Barycentric } from "../reference/quadrature.js";
import { polynomialDegree } from "../sites/degree.js";
import { hostsOf } from "../sites/hosts.js";
import { bulkReaction } from "../tissue/forms.js";
import { Nodes } from "./nodes.js";
import { Space } from "./space.js";
import { regionOf, setCoupledApart, type Wall } from "./walls.js";

/** A species with its place on the mesh. */
export interface Resident {
  readonly species: Species;
  readonly region: MeshRegion;
  /** Species that are fixed on the same nodes of the same region share one. */
  readonly space: Space;
  readonly walls: readonly Wall[];
  /** Where its value follows the solution. Among `walls` these count as open. */
  readonly coupledWalls: readonly Wall[];
}

/** What a name in a formula is: a species, or with `axis` a component of its gradient. */
export interface SpeciesName {
  readonly resident: Resident;
  readonly axis?: number;
}

function sameRegions(a: readonly MeshRegion[], b: readonly MeshRegion[]): boolean {
  const same = ({ dimension, simplices }: MeshRegion, other: MeshRegion): boolean =>
    dimension === other.dimension &&
    simplices.length === other.simplices.length &&
    simplices.every((vertex, entry) => vertex === other.simplices[entry]);
  return a.length === b.length && a.every((region, index) => same(region, b[index]));
}

export function fixedWalls(walls: readonly Wall[]): Wall[] {
  return walls.filter(({ condition }) => condition.kind === "value");
}

/** Where each species of a model has its unknowns: one block for each, on its own region. */
export class Layout implements Habitat {
  readonly residents: Resident[] = [];
  readonly pools: readonly Pool[];
  readonly meetings: readonly Meeting[];
  /** Of the residents. */
  readonly names = new Map<string, SpeciesName>();
  private readonly hosts = new WeakMap<MeshRegion, Map<MeshRegion, MeshRegion | undefined>>();

  /** @param shares With these, every integral is a sum over the dual cells of the vertices. */
  constructor(
    readonly model: Model,
    readonly mesh: SimplexMesh,
    readonly order: Order,
    readonly shares?: DualCells["shares"],
  ) {
    const fixedRegions = (walls: readonly Wall[]): MeshRegion[] =>
      fixedWalls(walls).map(({ region }) => region);
    this.pools = model.species.filter(isPooled).map((species) => new Pool(species, mesh));
    this.meetings = meetingsOf(model, mesh);
    for (const species of model.species.filter((one) => !isPooled(one))) {
      const region = regionOf(mesh, species.region);
      const { walls, coupledWalls } = setCoupledApart(model, mesh, species);
      const neighbours = this.residents.filter(
        (other) => other.region === region && other.species.partition === species.partition,
      );
      const origins = species.partition ? undefined : mesh.tissue?.origins;
      const space =
        neighbours.find((other) => sameRegions(fixedRegions(other.walls), fixedRegions(walls)))?.space ??
        new Space(
          neighbours[0]?.space.nodes ?? new Nodes(mesh, region, order, origins, shares),
          fixedRegions(walls),
        );
      const resident = { species, region, space, walls, coupledWalls };
      this.residents.push(resident);
      this.names.set(species.name, { resident });
      for (let axis = 0; axis < mesh.spaceDimension; axis++)
        this.names.set(gradientName(species.name, axis), { resident, axis });
    }
  }

  blocks(): BlockLayout[] {
    const fields = this.residents.map(({ species, space, walls }) => ({
      name: species.name,
      size: space.size,
      fixed: fixedWalls(walls)
        .map(({ condition }, group) => ({ sites: space.sitesAt(group), formula: condition.formula }))
        .filter(({ sites }) => sites.elements > 0),
    }));
    return [...fields, ...this.pools.map(({ species, size }) => ({ name: species.name, size }))];
  }

  samplingOn(
    { name }: Species,
    facets: MeshRegion,
    points: readonly Barycentric[],
  ): WallSampling | undefined {
    const resident = this.names.get(name)?.resident;
    if (!resident || !this.hostsOf(facets, resident.region)) return undefined;
    const element = lagrangeElement(facets.dimension, this.order);
    const own = { block: name, sampling: pointSampling(element, resident.space.entriesOf(facets), points) };
    return { value: own, test: own };
  }

  /** The reactions of all species whose region this is. */
  reactionsOn(region: MeshRegion): Expr[] {
    return [...this.residents, ...this.pools]
      .filter((other) => other.region === region)
      .map(({ species }) => bulkReaction(this.model, species));
  }

  /** Whether formulas have one value at each node of a region: they name only its own species, and no gradient. */
  hasNodalValues(formulas: readonly Expr[], region: MeshRegion): boolean {
    const names = namesIn(...formulas);
    if (this.mesh.tissue || this.pools.some(({ species }) => names.has(species.name))) return false;
    const named = [...names].flatMap((name) => this.names.get(name) ?? []);
    return named.every(({ resident, axis }) => resident.region === region && axis === undefined);
  }

  /** The cells of `region` that the simplices of `part` lie on, found once. */
  hostsOf(part: MeshRegion, region: MeshRegion): MeshRegion | undefined {
    const found = this.hosts.get(part) ?? new Map<MeshRegion, MeshRegion | undefined>();
    if (!found.has(region))
      this.hosts.set(part, found.set(region, hostsOf(part, region, vertexCount(this.mesh))));
    return found.get(region);
  }

  /** Chooses the cells that `hostsOf` gives, where a simplex lies on several. */
  setHosts(part: MeshRegion, region: MeshRegion, hosts: MeshRegion): void {
    this.hosts.set(part, (this.hosts.get(part) ?? new Map<MeshRegion, MeshRegion>()).set(region, hosts));
  }

  /**
   * The degree of a rule for formulas times test functions of `testDegree`. It is the lowest exact one, or
   * where that would be dear or there is none, one that keeps the element's order with room to spare.
   */
  quadratureDegree(formulas: readonly Expr[], testDegree: number): number {
    const { order } = this;
    const degreeOfName = (name: string): number => {
      const meaning = this.names.get(name);
      if (meaning) return meaning.axis === undefined ? order : order - 1;
      return this.model.inputs.includes(name) ? order : Number(AXES.some((axis) => axis === name));
    };
    const exact =
      testDegree + Math.max(0, ...formulas.map((formula) => polynomialDegree(formula, degreeOfName)));
    return exact <= 2 * order + 2 ? exact : order + 3;
  }
}

/** The items in lists of those with the same key, in order of first appearance. */
export function groupBy<Item>(items: readonly Item[], key: (item: Item) => unknown): Item[][] {
  return [...new Set(items.map(key))].map((shared) => items.filter((item) => key(item) === shared));
}
