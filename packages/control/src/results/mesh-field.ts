import type { DisplayField, DisplayMesh, InputField, Piece, SamplePoints } from "@morphogen/core";
import { PointLocator, WHOLE_DOMAIN, widthOf, type Point } from "@morphogen/mesh";

/** As a share of the width of a mesh: a point this close to a subregion is in it. */
const ROUNDING = 1e-9;

/** Where the values of a field lie. */
export interface Support {
  readonly mesh: DisplayMesh;
  readonly location: DisplayField["location"];
  readonly region: string;
}

/** The entries that give the value at a point, with their weights. */
type Shares = readonly (readonly [entry: number, weight: number])[];

function cellAlong(edges: Float64Array, coordinate: number): number {
  let [low, high] = [0, edges.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (coordinate < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}

function finder({ mesh, location, region }: Support): (point: Point) => Shares {
  if (mesh.kind === "lattice") {
    return (point) => [
      [
        mesh.edges.reduceRight(
          (cell, edges, axis) => cell * (edges.length - 1) + cellAlong(edges, point[axis]),
          0,
        ),
        1,
      ],
    ];
  }
  if (mesh.spaceDimension === 0) return () => [[0, 1]];
  const locator = new PointLocator(mesh, { dimension: mesh.dimension, simplices: mesh.cells });
  const isSubregion = region !== WHOLE_DOMAIN && mesh.dimension === mesh.spaceDimension;
  const reach = isSubregion ? ROUNDING * widthOf(mesh) : Infinity;
  return (point) => {
    const { simplex, barycentric, distance } = locator.nearest(point);
    if (distance > reach) return [];
    if (location === "cells") return [[simplex, 1]];
    return barycentric.map((weight, corner) => [mesh.cells[simplex * barycentric.length + corner], weight]);
  };
}

/** Takes the values of a field to any points. It is 0 outside a subregion, and elsewhere takes the nearest value. */
export class MeshSampler {
  private readonly find: (point: Point) => Shares;
  private readonly width: number;
  private readonly known = new WeakMap<SamplePoints, { entries: Int32Array; weights: Float64Array }>();

  constructor(support: Support) {
    const { mesh, location } = support;
    this.find = finder(support);
    this.width = mesh.kind === "simplices" && location === "points" ? mesh.dimension + 1 : 1;
  }

  sample(values: Float64Array, points: SamplePoints, out: Float64Array): void {
    const { width } = this;
    const { entries, weights } = this.known.get(points) ?? this.locate(points);
    for (let at = 0; at < points.count; at++) {
      let sum = 0;
      for (let k = at * width; k < (at + 1) * width; k++) sum += weights[k] * values[entries[k]];
      out[at] = sum;
    }
  }

  private locate(points: SamplePoints): { entries: Int32Array; weights: Float64Array } {
    const { width } = this;
    const [x, y, z] = points.coordinates;
    const found = {
      entries: new Int32Array(points.count * width),
      weights: new Float64Array(points.count * width),
    };
    for (let at = 0; at < points.count; at++) {
      this.find([x?.[at] ?? 0, y?.[at] ?? 0, z?.[at] ?? 0]).forEach(([entry, weight], k) => {
        found.entries[at * width + k] = entry;
        found.weights[at * width + k] = weight;
      });
    }
    this.known.set(points, found);
    return found;
  }
}

export type MeshField = Support & { readonly values: Float64Array };

export function fieldNamed(pieces: readonly Piece[], name: string): MeshField {
  for (const { mesh, region, fields } of pieces) {
    const field = fields.find((other) => other.name === name);
    if (field) return { mesh, region, location: field.location, values: field.values };
  }
  throw new Error(`The discretisation does not show ${name}`);
}

export function inputOf(field: MeshField): InputField {
  const sampler = new MeshSampler(field);
  return { timeDependent: false, sample: (points, _, out) => sampler.sample(field.values, points, out) };
}
