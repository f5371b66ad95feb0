import { formatPoint, pickTriples, triple, type Domain, type Point, type Surfaces } from "@morphogen/mesh";
import { choose } from "../greedy/select.js";
import type { PuOptions } from "../options.js";
import { optionError, squareTo } from "../support.js";
import type { Nodes } from "./nodes.js";

export interface Patch {
  readonly centre: Point;
  /** All members lie within it. */
  readonly radius: number;
  /** Its weight is zero beyond this distance. */
  readonly support: number;
  readonly members: Int32Array;
}

const USUAL_MEMBERS = 60;
const FEWEST_MEMBERS = 6;
const MOST_MEMBERS = 4000;
// Shares of the radius. They are no simple fractions, so that no node of a regular mesh lies just on one.
/** Every node lies this close to some centre. */
const CORE = 0.4713;
/** Rows from near a patch's rim are its least accurate and least stable, so the weight ends before that. */
const SUPPORT = 0.6531;
/** With a given number of patches: their radius over the largest distance from a node to a centre. */
const OVERLAP = 1.8;
/** Nodes at distances this close are taken or left together, so that rounding does not decide. */
const TIE = 1 + 1e-6;

/** The C² function of Wendland (1995), before the weights are scaled to add up to 1. */
export function weightAt({ centre, support }: Patch, points: Float64Array, index: number): number {
  const s = Math.sqrt(squareTo(points, index, centre)) / support;
  return s < 1 ? (1 - s) ** 4 * (4 * s + 1) : 0;
}

/** Takes nodes in turn, and centres a patch on each that lies in the core of none. */
function cover({ points, count }: Nodes, patchAt: (node: number) => Patch): Patch[] {
  const covered = new Uint8Array(count);
  const patches: Patch[] = [];
  for (let node = 0; node < count; node++) {
    if (covered[node]) continue;
    const patch = patchAt(node);
    patches.push(patch);
    for (const member of patch.members)
      if (squareTo(points, member, patch.centre) < (CORE * patch.radius) ** 2) covered[member] = 1;
  }
  return patches;
}

/** Patches that grow along the surface, so that they follow its density and never jump across a gap. */
function grownPatches(nodes: Nodes): Patch[] {
  const { points, cells, count } = nodes;
  const neighbours = Array.from({ length: count }, (): number[] => []);
  cells.forEach((node, at) =>
    neighbours[node].push(cells[at - (at % 3) + ((at + 1) % 3)], cells[at - (at % 3) + ((at + 2) % 3)]),
  );
  const seenFrom = new Int32Array(count).fill(-1);
  const squares = new Float64Array(count);
  return cover(nodes, (root) => {
    const centre = triple(points, root);
    const [members, front]: number[][] = [[], [root]];
    let reach = 0;
    [seenFrom[root], squares[root]] = [root, 0];
    while (front.length > 0) {
      const next = front.reduce((nearest, node) => (squares[node] < squares[nearest] ? node : nearest));
      if (members.length >= USUAL_MEMBERS && squares[next] > TIE * reach) break;
      front.splice(front.indexOf(next), 1);
      members.push(next);
      reach = Math.max(reach, squares[next]);
      for (const node of neighbours[next]) {
        if (seenFrom[node] === root) continue;
        seenFrom[node] = root;
        squares[node] = squareTo(points, node, centre);
        front.push(node);
      }
    }
    const radius = Math.sqrt(reach);
    return { centre, radius, support: SUPPORT * radius, members: Int32Array.from(members).sort() };
  });
}

function centresOf(
  nodes: Nodes,
  count: number,
  { selection }: PuOptions,
  sphere: Domain["sphere"],
  surfaces: Surfaces,
): Float64Array {
  if (count > nodes.count)
    throw optionError(
      "patches",
      `${nodes.count} points cannot carry ${count} patches. Use about a tenth as many patches as points.`,
    );
  if (sphere && selection === "auto")
    return surfaces.fibonacciPoints(count).map((x, at) => sphere.centre[at % 3] + sphere.radius * x);
  return pickTriples(
    nodes.points,
    choose(nodes.chooser(count), nodes.points, count, selection === "auto" ? "farthest" : selection),
  );
}

function checkSize(patch: Patch): Patch {
  const { length } = patch.members;
  if (length >= FEWEST_MEMBERS && length <= MOST_MEMBERS) return patch;
  const cure =
    length < FEWEST_MEMBERS ? 'Raise "radius", or use fewer patches' : 'Lower "radius", or use more patches';
  throw optionError(
    "radius",
    `The patch at ${formatPoint(patch.centre)} holds ${length} points, and needs ${FEWEST_MEMBERS} to ${MOST_MEMBERS}. ${cure}.`,
  );
}

/** With `patches` or `radius`, they are the equal balls of Islas (2021). */
export function patchesOf(
  nodes: Nodes,
  options: PuOptions,
  sphere: Domain["sphere"],
  surfaces: Surfaces,
): Patch[] {
  const { points } = nodes;
  const index = new surfaces.PointIndex(points);
  const ball = (centre: Point, radius: number): Patch => {
    const members: number[] = [];
    index.within(centre, radius, (node) => members.push(node));
    return checkSize({ centre, radius, support: radius, members: Int32Array.from(members).sort() });
  };
  const { patches: count, radius } = options;
  if (count === undefined)
    return radius === undefined
      ? grownPatches(nodes)
      : cover(nodes, (node) => ball(triple(points, node), radius));

  const centres = centresOf(nodes, count, options, sphere, surfaces);
  const centreIndex = new surfaces.PointIndex(centres);
  const gaps = new Float64Array(nodes.count).map((_, node) => {
    const place = triple(points, node);
    return Math.sqrt(squareTo(centres, centreIndex.nearest(place, 1)[0], place));
  });
  const widest = gaps.reduce((most, gap) => Math.max(most, gap));
  if (radius !== undefined && widest >= radius) {
    const [uncovered, place] = [
      gaps.filter((gap) => gap >= radius).length,
      formatPoint(triple(points, gaps.indexOf(widest))),
    ];
    throw optionError(
      "radius",
      `No patch covers ${uncovered} of the points, such as ${place}. Raise "radius" to about ${(OVERLAP * widest).toPrecision(2)}, or use more patches.`,
    );
  }
  return Array.from({ length: count }, (_, patch) =>
    ball(triple(centres, patch), radius ?? OVERLAP * widest),
  );
}
