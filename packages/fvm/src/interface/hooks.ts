import { brief, type Block, type StepHooks } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { LEAST_KEPT, mixtureHooks } from "../flux/mixture.js";
import { THINNEST } from "../laws/two-phase.js";
import { interpolate, type CutMesh } from "./cut-mesh.js";
import type { Exchange } from "./exchange.js";

/** The share of a phase's last cell that one step aims to take away. */
const LARGEST_BITE = 0.9;

/** The interface moves by half a cell at most, and closes in on an end without reaching it. */
function longestStep(mesh: CutMesh, exchange: Exchange): number {
  if (!mesh.hasInterface) return Infinity;
  const { cut, cells, spacing } = mesh;
  const speed = exchange.speed(mesh);
  const lastCell = speed < 0 && cut === 1 ? 0 : speed > 0 && cut === cells - 1 ? cut : undefined;
  const untilGone = lastCell === undefined ? Infinity : mesh.width(lastCell) / Math.abs(speed);
  return Math.min(spacing / (2 * exchange.topSpeed()), LARGEST_BITE * untilGone);
}

/** Lets nothing of the mesh move but the interface, and leaves both cut cells some of their width. */
function limitMesh(previous: CutMesh, next: CutMesh): number {
  const { cut, position } = previous;
  const wanted = next.leftEdge(cut);
  next.edges.set(previous.edges);
  next.phases.set(previous.phases);
  if (!previous.hasInterface) return 0;
  const [back, forth] = [cut - 1, cut].map((cell) => (1 - LEAST_KEPT) * previous.width(cell));
  next.edges[cut - 1] = Math.max(position - back, Math.min(position + forth, wanted));
  return Math.abs(next.edges[cut - 1] - wanted) / previous.length;
}

function moveMesh(t: number, mesh: CutMesh): { event?: string } | undefined {
  if (!mesh.hasInterface) return undefined;
  const hasMoved = mesh.remesh();
  const share = mesh.position / mesh.length;
  if (Math.min(share, 1 - share) >= THINNEST) return hasMoved ? {} : undefined;
  const side = share < 0.5 ? "left" : "right";
  mesh.vanish(side);
  return {
    event: `The ${side} phase vanished at t = ${brief(t)}. The run goes on with one phase, and no new one forms.`,
  };
}

export function interfaceHooks(
  species: readonly Block[],
  exchange: Exchange,
  meshOf: (u: Vector) => CutMesh,
): StepHooks {
  const mixture = mixtureHooks(species);
  return {
    guarantees: mixture.guarantees,
    newton: {
      ...mixture.newton,
      limit: (previous, next) =>
        Math.max(mixture.newton.limit(previous, next), limitMesh(meshOf(previous), meshOf(next))),
    },
    bound: (_, u) => longestStep(meshOf(u), exchange),
    begin: (_, u) => exchange.measure(meshOf(u)),
    reject: mixture.reject,
    settle: (t, u) => mixture.settle(t, u) ?? moveMesh(t, meshOf(u)),
    between: (u, next, share, out) => interpolate(meshOf(u), meshOf(next), share, meshOf(out)),
  };
}
