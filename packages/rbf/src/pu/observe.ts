import {
  IDENTITY,
  once,
  picking,
  type Sampling,
  type Scheme,
  type Sites,
  type Unknown,
} from "@morphogen/assembly";
import { AXES, gradientName, InputError, type Model } from "@morphogen/core";
import { ONE, sym } from "@morphogen/expr";
import { MeshError, PointLocator, triple, type Location, type Point } from "@morphogen/mesh";
import { knownTriples, squareTo } from "../support.js";
import { CurvedTriangle } from "./curved-triangle.js";
import type { Nodes } from "./nodes.js";
import type { Partition } from "./partition.js";
import { weightAt } from "./patches.js";
import { interpolatoryWeights, lumpedWeights } from "./quadrature.js";

/** A point closer to the curved triangle than this share of an edge is taken to lie on the surface itself. */
const ON_SURFACE = 0.02;

/** Names each species and its gradient. The samplings of the gradient are built on first use. */
export function speciesOn(
  model: Model,
  value: Sampling,
  gradient: () => readonly Sampling[],
): Record<string, Unknown> {
  return Object.fromEntries(
    model.species.flatMap(({ name }): [string, Unknown][] => [
      [name, { block: name, sampling: value }],
      ...AXES.map((_, axis): [string, Unknown] => [
        gradientName(name, axis),
        {
          block: name,
          get sampling() {
            return gradient()[axis];
          },
        },
      ]),
    ]),
  );
}

/** The point of the surface that a user means, and the node nearest to it. */
function locate(nodes: Nodes, cells: Int32Array, given: Point): { point: Point; node: number } {
  let found: Location;
  try {
    found = new PointLocator(
      { points: nodes.points, spaceDimension: 3 },
      { dimension: 2, simplices: cells },
    ).locate(given);
  } catch (cause) {
    if (!(cause instanceof MeshError)) throw cause;
    throw new InputError(`${cause.message} Choose one on the surface.`, { cause });
  }
  const corners = triple(cells, found.simplex);
  const node = corners.reduce((best, corner) =>
    squareTo(nodes.points, corner, given) < squareTo(nodes.points, best, given) ? corner : best,
  );
  const { point: foot, normal } = new CurvedTriangle(nodes, corners).at(found.barycentric);
  const density = Math.hypot(...normal);
  const height = normal.reduce((sum, n, axis) => sum + (n / density) * (given[axis] - foot[axis]), 0);
  if (Math.abs(height) <= ON_SURFACE * Math.sqrt(density)) return { point: given, node };
  return {
    point: triple(
      given.map((x, axis) => x - (height * normal[axis]) / density),
      0,
    ),
    node,
  };
}

function oneRow(row: ReadonlyMap<number, number>): Sampling {
  return {
    kind: "rows",
    width: row.size,
    indices: Int32Array.from(row.keys()),
    weights: Float64Array.from(row.values()),
  };
}

function sitesAt(model: Model, partition: Partition, cells: Int32Array, given: Point): Sites {
  const { nodes, patches, patchesAt, rows } = partition;
  const { point, node } = locate(nodes, cells, given);
  const place = Float64Array.from(point);
  const here = patchesAt[node].map((patch) => weightAt(patches[patch], place, 0));
  // Where the patches barely cover the nodes, the point may lie in none, and takes the weights of its node.
  const weights = here.some((weight) => weight > 0)
    ? here
    : patchesAt[node].map((patch) => weightAt(patches[patch], nodes.points, node));
  const total = weights.reduce((sum, weight) => sum + weight);
  const value = new Map<number, number>();
  patchesAt[node].forEach((patch, at) => {
    const local = partition.withInterpolant(patch, (interpolant) =>
      interpolant.weightsOf([{ point, weight: weights[at] / total }]),
    );
    patches[patch].members.forEach((member, l) => value.set(member, (value.get(member) ?? 0) + local[l]));
  });
  const interpolated = (entries: Float64Array): Sampling => {
    const row = new Map<number, number>();
    for (const [member, weight] of value) {
      for (let entry = rows.start[member]; entry < rows.start[member + 1]; entry++)
        row.set(rows.column[entry], (row.get(rows.column[entry]) ?? 0) + weight * entries[entry]);
    }
    return oneRow(row);
  };
  const unknown = speciesOn(
    model,
    oneRow(value),
    once(() => partition.gradient.map(interpolated)),
  );
  return { elements: 1, pointsPerElement: 1, known: knownTriples(AXES, place), unknown };
}

/** The sites of some nodes only, so that a formula need not be finite at the others. */
function restrict(model: Model, nodal: Sites, points: Float64Array, chosen: Int32Array): Sites {
  if (chosen.length === nodal.elements) return nodal;
  const gradient = (): Sampling[] =>
    AXES.map((_, axis) => {
      const { sampling } = nodal.unknown[gradientName(model.species[0].name, axis)];
      if (sampling.kind !== "rows") throw new Error("A gradient is sampled by rows");
      const { width } = sampling;
      const source = new Int32Array(chosen.length * width).map(
        (__, at) => chosen[Math.floor(at / width)] * width + (at % width),
      );
      return {
        kind: "rows",
        width,
        indices: source.map((at) => sampling.indices[at]),
        weights: Float64Array.from(source, (at) => sampling.weights[at]),
      };
    });
  const own = picking(chosen);
  return {
    elements: chosen.length,
    pointsPerElement: 1,
    known: knownTriples(AXES, points, own),
    unknown: speciesOn(model, own, once(gradient)),
  };
}

export function observationSites(model: Model, partition: Partition, nodal: Sites): Scheme["sitesFor"] {
  const { nodes } = partition;
  const kept = new Map<string, Float64Array>();
  return (observation) => {
    const { kind, region } = observation;
    const cells = nodes.cellsOf(region);
    if (observation.kind === "at")
      return [{ sites: sitesAt(model, partition, cells, observation.point), weight: ONE }];
    if (kind === "minimum" || kind === "maximum")
      return [
        { sites: restrict(model, nodal, nodes.points, Int32Array.from(new Set(cells)).sort()), weight: ONE },
      ];
    const best = kept.get(region) ?? interpolatoryWeights(partition, cells);
    kept.set(region, best);
    // A norm must not come out negative.
    const weights =
      kind === "integral" || best.every((weight) => weight >= 0) ? best : lumpedWeights(nodes, cells);
    const chosen = Int32Array.from(weights.keys()).filter((node) => weights[node] !== 0);
    const sites = restrict(model, nodal, nodes.points, chosen);
    const known = {
      ...sites.known,
      "#weight": { values: Float64Array.from(chosen, (node) => weights[node]), sampling: IDENTITY },
    };
    return [{ sites: { ...sites, known }, weight: sym("#weight") }];
  };
}
