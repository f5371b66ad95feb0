import type { Domain, PointCloud, RegionRule } from "../domain.js";
import { MeshError } from "../errors.js";
import { widthOf } from "../geometry.js";
import { meshDomain } from "../mesh-domain.js";
import { dot } from "../point.js";
import { refineLocally } from "../refine-locally.js";
import { simplexMesh } from "../simplex-mesh.js";
import { bulgesFromNormals } from "./bulges.js";
import { estimateNormals } from "./normals.js";
import { orientNormals } from "./orient.js";
import { PointIndex } from "./point-index.js";
import { triangulate } from "./triangulate.js";
import { lengthOf, pickPoints, pickTriples, triple, unit } from "./vectors.js";

const FEWEST_POINTS = 30;
/** Points closer than this share of the cloud's width are one; files in single precision differ by less. */
const SAME_POINT = 1e-6;

export interface SurfaceParts {
  readonly name: string;
  readonly cloud: PointCloud;
  readonly cells: Int32Array;
  readonly scattered: boolean;
  readonly sphere?: Domain["sphere"];
  /** The same surface at half the spacing. */
  finer(): Domain;
}

/** A closed surface with exact or given normals. Its regions are found anew after each refinement. */
export function surfaceDomain(parts: SurfaceParts): Domain {
  const { name, cloud, cells, scattered, sphere } = parts;
  const extend = (base: Domain, rules: readonly RegionRule[]): Domain => ({
    ...base,
    scattered,
    sphere,
    cloud: () => cloud,
    refined: () => rules.reduce((domain, rule) => domain.withRegion(rule), parts.finer()),
    refinedLocally(marked, rule) {
      const curved = { ...(base.mesh?.() ?? mesh), bulges: bulgesFromNormals(cloud, cells) };
      return meshDomain(refineLocally(curved, marked, rule), { name });
    },
    withRegion: (rule) => extend(base.withRegion(rule), [...rules, rule]),
  });
  const mesh = simplexMesh({ dimension: 2, spaceDimension: 3, points: cloud.points, cells });
  return extend(meshDomain(mesh, { name }), []);
}

export function requireEnough(count: number): void {
  if (count >= FEWEST_POINTS) return;
  throw new MeshError(
    `${count} points are too few for a closed surface. Give at least ${FEWEST_POINTS}; hundreds are usual.`,
  );
}

/** The first of each cluster of coincident points, among some candidates. */
function distinct(points: Float64Array, candidates: readonly number[]): number[] {
  const index = new PointIndex(points);
  const tolerance = SAME_POINT * widthOf({ points, spaceDimension: 3 }) || Number.EPSILON;
  const merged = new Uint8Array(points.length / 3);
  return candidates.filter((point) => {
    if (merged[point]) return false;
    index.within(triple(points, point), tolerance, (other) => (merged[other] = 1));
    return true;
  });
}

/** Points with normals of any length and either sign, or with none. */
export interface RawCloud {
  readonly points: Float64Array;
  readonly normals?: Float64Array;
}

function cleaned({ points, normals }: RawCloud, warn: (message: string) => void): PointCloud {
  const all = Array.from({ length: points.length / 3 }, (_, point) => point);
  // Some programs write the columns of the normals, and leave them all at zero.
  const given = normals?.some((component) => component !== 0) ? normals : undefined;
  const sound = given ? all.filter((point) => lengthOf(triple(given, point)) > 0) : all;
  if (normals && !given) warn("All normals are zero, so they are estimated from the points.");
  if (sound.length < all.length)
    warn(`${all.length - sound.length} points have a zero normal, and are dropped.`);
  const kept = distinct(points, sound);
  if (kept.length < sound.length) warn(`${sound.length - kept.length} repeated points are merged.`);
  requireEnough(kept.length);

  const index = new PointIndex(pickTriples(points, kept));
  const own = given
    ? Float64Array.from(kept.flatMap((point) => unit(triple(given, point))))
    : estimateNormals(index);
  if (!own.every(Number.isFinite))
    throw new MeshError(
      "Some points lie on lines, so they have no normals. Sample the surface more evenly, or give normals.",
    );
  if (!given || !agree(index, own)) orientNormals(index, own);
  return { points: index.points, normals: own };
}

/** Whether nearly every normal has the sign of its nearest neighbour's. */
function agree(index: PointIndex, normals: Float64Array): boolean {
  const count = normals.length / 3;
  let opposed = 0;
  for (let point = 0; point < count; point++) {
    const nearest = index.nearest(triple(index.points, point), 2)[1];
    if (dot(triple(normals, point), triple(normals, nearest)) < -0.5) opposed++;
  }
  return opposed <= count / 1000;
}

/** A domain of scattered points. They are cleaned, given normals, and joined into triangles for pictures. */
export function cloudDomain(raw: RawCloud, name: string, warn: (message: string) => void): Domain {
  const all = cleaned(raw, warn);
  const joined = triangulate(
    all,
    'Add points where it has a hole or a thin part. For an open surface, use a mesh and "fem".',
  );
  const used = [...new Set(joined)].sort((a, b) => a - b);
  const strays = all.points.length / 3 - used.length;
  if (strays > 0) warn(`${strays} points lie off the surface that the others form, and are dropped.`);
  requireEnough(used.length);
  const numbers = new Map(used.map((point, number) => [point, number]));
  return surfaceDomain({
    name,
    cloud: pickPoints(all, used),
    cells: joined.map((point) => numbers.get(point) ?? 0),
    scattered: true,
    finer() {
      throw new MeshError("A point cloud from a file cannot be refined. Give a file with more points.");
    },
  });
}
