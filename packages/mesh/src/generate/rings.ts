import type { Domain, MeshRegion, Point } from "../domain.js";
import { MeshError } from "../errors.js";
import { checkCellCount } from "../limits.js";
import { meshDomain } from "../mesh-domain.js";
import { minus, onSphere } from "../point.js";
import { simplexMesh } from "../simplex-mesh.js";

export interface RoundOptions {
  readonly radius: number;
  /** The mean length of an edge. */
  readonly spacing: number;
  /** @defaultValue the origin */
  readonly centre?: readonly number[];
}

/** The height of an equilateral triangle over its side. */
export const ROW_HEIGHT = Math.sqrt(3) / 2;
/** The longest edge on a circle, over its radius: a hole keeps its shape however coarse the mesh. */
export const LONGEST_ARC = Math.PI / 8;

interface Ring {
  readonly radius: number;
  readonly count: number;
}

/** Concentric rings of vertices around one at the centre. */
export function diskDomain({ radius, spacing, centre = [] }: RoundOptions): Domain {
  checkArea(radius ** 2, spacing);
  const layers = Math.max(1, Math.round(radius / (ROW_HEIGHT * spacing)));
  const rings = Array.from({ length: layers + 1 }, (_, layer) => ({
    radius: (radius * layer) / layers,
    count:
      layer === 0
        ? 1
        : Math.max(Math.round((2 * Math.PI * radius * layer) / (layers * spacing)), 5 * layer + 1),
  }));
  return ringDomain("disk", rings, [centre[0] ?? 0, centre[1] ?? 0, 0]);
}

/** Concentric rings, which close up towards a small hole. Its boundaries are `inner` and `outer`. */
export function annulusDomain(options: RoundOptions & { readonly inner: number }): Domain {
  const { inner, radius, centre = [] } = options;
  if (!(inner > 0 && inner < radius)) {
    throw new MeshError(
      `The inner radius is ${inner}. It must lie between 0 and the outer radius, ${radius}.`,
    );
  }
  const spacing = Math.min(options.spacing, (radius - inner) / ROW_HEIGHT);
  checkArea(radius ** 2 - inner ** 2, spacing);
  // Edges grow in proportion to the radius up to the knee. Depth is distance counted in local edges.
  const knee = spacing / LONGEST_ARC;
  const depth = (r: number): number => (r < knee ? Math.log(r / knee) / LONGEST_ARC : (r - knee) / spacing);
  const radiusAt = (d: number): number => (d < 0 ? knee * Math.exp(d * LONGEST_ARC) : knee + d * spacing);
  const thickness = depth(radius) - depth(inner);
  const layers = Math.max(1, Math.round(thickness / ROW_HEIGHT));
  const rings = Array.from({ length: layers + 1 }, (_, layer) => {
    const r =
      layer === 0 ? inner : layer === layers ? radius : radiusAt(depth(inner) + (thickness * layer) / layers);
    return { radius: r, count: Math.round((2 * Math.PI) / Math.min(spacing / r, LONGEST_ARC)) };
  });
  return ringDomain("annulus", rings, [centre[0] ?? 0, centre[1] ?? 0, 0]);
}

function checkArea(squaredRadii: number, spacing: number): void {
  checkCellCount((2 * Math.PI * squaredRadii) / (ROW_HEIGHT * spacing ** 2), "Use a larger spacing.");
}

function ringDomain(name: string, rings: readonly Ring[], centre: Point): Domain {
  const points: number[] = [];
  const cells: number[] = [];
  const starts: number[] = [];
  // Alternate rings are turned by half an edge. The outermost has a vertex on the x axis.
  const turn = (ring: number, k: number): number =>
    (k + ((rings.length - 1 - ring) % 2) / 2) / rings[ring].count;
  const vertex = (ring: number, k: number): number => starts[ring] + (k % rings[ring].count);
  rings.forEach(({ radius, count }, ring) => {
    starts.push(points.length / 2);
    for (let k = 0; k < count; k++) {
      const angle = 2 * Math.PI * turn(ring, k);
      points.push(centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle));
    }
    if (ring === 0) return;
    const below = rings[ring - 1].radius === 0 ? 0 : rings[ring - 1].count;
    for (let low = 0, high = 0; low < below || high < count;) {
      const alongOuter =
        low === below || (high < count && turn(ring, high + 0.5) < turn(ring - 1, low + 0.5));
      cells.push(
        vertex(ring - 1, low),
        vertex(ring, high),
        alongOuter ? vertex(ring, ++high) : vertex(ring - 1, ++low),
      );
    }
  });
  const rim = (ring: number): MeshRegion => ({
    dimension: 1,
    simplices: new Int32Array(2 * rings[ring].count).map((_, end) => vertex(ring, (end + 1) >> 1)),
  });
  const [inner, outer] = [rings[0].radius, rings[rings.length - 1].radius];
  const regions = new Map(inner > 0 ? Object.entries({ inner: rim(0), outer: rim(rings.length - 1) }) : []);
  const mesh = simplexMesh({
    dimension: 2,
    spaceDimension: 2,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
    regions,
  });
  // The middle of a chord lies inside its circle, so only those of the hole are within its radius.
  const snap = (point: Point): Point =>
    onSphere(centre, Math.hypot(...minus(point, centre)) <= inner ? inner : outer, point);
  return meshDomain(mesh, { name, snap });
}
