import { InputError, type Exchange, type Model, type Species } from "@morphogen/core";
import { neg, type Expr } from "@morphogen/expr";
import {
  boundaryFacets,
  findOwners,
  selectSimplices,
  vertexCount,
  WHOLE_DOMAIN,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import { regionOf } from "../space/walls.js";

/** An exchange, with the simplices on which it acts. */
export interface Meeting {
  readonly exchange: Exchange;
  readonly region: MeshRegion;
}

/** A gain per unit measure of some simplices. */
export interface Source {
  readonly region: MeshRegion;
  readonly formula: Expr;
}

/** What a species gains from each of its exchanges. */
export function gainsOf(meetings: readonly Meeting[], { name }: Species): Source[] {
  return meetings
    .filter(({ exchange }) => exchange.from === name || exchange.to === name)
    .map(({ exchange: { to, rate }, region }) => ({ region, formula: to === name ? rate : neg(rate) }));
}

export function whereabouts({ name, region }: Species): string {
  return `${name} (on ${region === WHOLE_DOMAIN ? "the whole domain" : `"${region}"`})`;
}

/** The simplices of `part` that lie on `region`. It is `part` itself if all do. */
function lyingOn(mesh: SimplexMesh, part: MeshRegion, region: MeshRegion): MeshRegion {
  if (part === region || region.simplices === mesh.cells) return part;
  const owners = findOwners(region, part, vertexCount(mesh));
  if (!owners.includes(-1)) return part;
  const simplices = selectSimplices(part.simplices, part.dimension + 1, (simplex) => owners[simplex] >= 0);
  return { dimension: part.dimension, simplices };
}

function rimOf(region: MeshRegion): MeshRegion {
  return { dimension: region.dimension - 1, simplices: boundaryFacets(region, []) };
}

/** Where two regions overlap, or else the facets that they share. To touch at a corner is not to meet. */
function commonPart(mesh: SimplexMesh, a: MeshRegion, b: MeshRegion): MeshRegion {
  const [lower, higher] = a.dimension <= b.dimension ? [a, b] : [b, a];
  const overlap = lyingOn(mesh, lower, higher);
  const adjoin = overlap.simplices.length === 0 && a.dimension === b.dimension && a.dimension > 0;
  return adjoin ? lyingOn(mesh, rimOf(a), b) : overlap;
}

/** Whether a periodic link carries simplices of `a` that are not on `b` on to it. */
function meetAcrossSeam(mesh: SimplexMesh, a: MeshRegion, b: MeshRegion, dimension: number): boolean {
  if (mesh.periodicLinks.length === 0 || a.dimension > dimension + 1) return false;
  const faces = a.dimension === dimension ? a : rimOf(a);
  const owners = findOwners(b, faces, vertexCount(mesh));
  const width = dimension + 1;
  return mesh.periodicLinks.some((link) => {
    const images = faces.simplices.map((vertex) => link.get(vertex) ?? -1);
    const isLinked = (face: number): boolean =>
      owners[face] < 0 && !images.subarray(face * width, (face + 1) * width).includes(-1);
    const simplices = selectSimplices(images, width, isLinked);
    return lyingOn(mesh, { dimension, simplices }, b).simplices.length > 0;
  });
}

export function meetingsOf({ species, exchanges }: Model, mesh: SimplexMesh): Meeting[] {
  return exchanges.map((exchange, index) => {
    const refuse = (message: string): InputError => new InputError(message, { path: ["exchanges", index] });
    const [from, to] = [exchange.from, exchange.to].flatMap((name) =>
      species.filter((other) => other.name === name),
    );
    if (from === to) throw refuse(`${from.name} cannot exchange with itself. Name two species.`);
    if (exchange.region !== undefined) {
      const region = regionOf(mesh, exchange.region);
      const absent = [from, to].find(
        (end) => !end.uniform && lyingOn(mesh, region, regionOf(mesh, end.region)) !== region,
      );
      if (absent) throw refuse(`${whereabouts(absent)} does not live on all of "${exchange.region}".`);
      return { exchange, region };
    }
    const [a, b] = [from, to].map((end) => regionOf(mesh, end.region));
    const region = commonPart(mesh, a, b);
    const both = `${whereabouts(from)} and ${whereabouts(to)}`;
    const adjoin = region.dimension < Math.min(a.dimension, b.dimension);
    if (
      adjoin &&
      (meetAcrossSeam(mesh, a, b, region.dimension) || meetAcrossSeam(mesh, b, a, region.dimension))
    )
      throw refuse(`${both} meet across a periodic side, where no exchange can act. Shift the regions.`);
    if (region.simplices.length === 0)
      throw refuse(`${both} do not meet, so they cannot exchange. Check their regions.`);
    return { exchange, region };
  });
}
