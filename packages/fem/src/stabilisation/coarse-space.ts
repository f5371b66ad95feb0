import { InputError } from "@morphogen/core";
import { num } from "@morphogen/expr";
import {
  boxDomain,
  centroid,
  counting,
  PointLocator,
  regionMeasure,
  simplexCount,
  WHOLE_DOMAIN,
  widthOf,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import type { Frame } from "../sites/frame.js";
import type { ExprVector } from "../sites/vectors.js";
import type { Resident } from "../space/layout.js";
import { Nodes } from "../space/nodes.js";
import { regionOf } from "../space/walls.js";
import { agglomerate } from "./agglomerate.js";
import type { Problem } from "./problem.js";

/** Vector fields that are constant on each fine cell: Σ over the modes of a coefficient times a vector. */
export interface CoarseSpace {
  readonly description: string;
  readonly size: number;
  /** The coefficient of each mode in each fine cell. The entry `size` is held at 0. */
  readonly modes: readonly { readonly indices: Int32Array; vector(frame: Frame): ExprVector }[];
}

/** On a box the longest side of a cell, and elsewhere the side of a cube that would hold as many simplices. */
export function meshSpacing({ context, layout }: Problem, region: MeshRegion): number {
  const { box } = context.domain;
  if (box) return Math.max(...box.axes.map(({ from, to, cells }) => (to - from) / cells));
  const perCube = [1, 1, 2, 6][region.dimension];
  return ((perCube * regionMeasure(layout.mesh, region)) / simplexCount(region)) ** (1 / region.dimension);
}

export function coarseSpace(problem: Problem, resident: Resident): CoarseSpace {
  const { layout, options } = problem;
  const { mesh } = layout;
  if (options.coarseSpace === "none") return { description: "no coarse space", size: 0, modes: [] };
  const fine = meshSpacing(problem, resident.region);
  const wanted = options.coarseSpacing ?? Math.sqrt(fine * widthOf(mesh));
  const parent = resident.species.region === WHOLE_DOMAIN ? parentBox(problem, wanted / fine) : undefined;
  const spacing = (H: number): string => `H = ${Number(H.toPrecision(3))}`;
  if (!parent) {
    if (options.coarseSpace === "gradients") {
      throw new InputError(
        `Coarse gradients need a box whose numbers of cells share a factor near ${Math.round(wanted / fine)}. Use "coarseSpace: constants".`,
        { path: ["discretisation", "coarseSpace"] },
      );
    }
    return constants(
      agglomerate(mesh, resident.region, wanted),
      mesh,
      `constants on agglomerated cells, ${spacing(wanted)}`,
    );
  }
  const locator = new PointLocator(parent.mesh, regionOf(parent.mesh, WHOLE_DOMAIN));
  const parents = counting(simplexCount(resident.region)).map(
    (cell) => locator.nearest(centroid(mesh, resident.region, cell)).simplex,
  );
  const size = spacing(parent.ratio * fine);
  if (options.coarseSpace === "constants") return constants(parents, mesh, `coarse constants, ${size}`);
  return { ...gradients(parent.mesh, parents, resident), description: `coarse gradients, ${size}` };
}

/** The box that this one refines by the factor nearest to `wanted`, if that is within a factor of 2. */
function parentBox({ context }: Problem, wanted: number): { mesh: SimplexMesh; ratio: number } | undefined {
  const { box } = context.domain;
  if (!box) return undefined;
  const miss = (ratio: number): number => Math.abs(Math.log2(ratio / wanted));
  // Of two that are equally near, the finer comes first.
  const [ratio] = Array.from({ length: Math.min(box.axes[0].cells, Math.floor(2 * wanted)) }, (_, k) => k + 1)
    .filter(
      (factor) => factor > 1 && miss(factor) <= 1 && box.axes.every(({ cells }) => cells % factor === 0),
    )
    .sort((a, b) => miss(a) - miss(b) + 1e-9 * (a - b));
  if (ratio === undefined) return undefined;
  const mesh = boxDomain({
    ...box,
    axes: box.axes.map((axis) => ({ ...axis, cells: axis.cells / ratio })),
  }).mesh?.();
  return mesh && { mesh, ratio };
}

function constants(patches: Int32Array, { spaceDimension }: SimplexMesh, description: string): CoarseSpace {
  const axes = [...counting(spaceDimension)];
  return {
    description,
    size: spaceDimension * (1 + patches.reduce((last, patch) => Math.max(last, patch))),
    modes: axes.map((axis) => ({
      indices: patches.map((patch) => patch * spaceDimension + axis),
      vector: () => axes.map((other) => num(Number(other === axis))),
    })),
  };
}

/** The gradients of linear elements on the parent mesh that vanish where the species is fixed. */
function gradients(
  parent: SimplexMesh,
  parents: Int32Array,
  { space }: Resident,
): Omit<CoarseSpace, "description"> {
  const { dimension, cells } = parent;
  const whole = regionOf(parent, WHOLE_DOMAIN);
  const { representatives } = new Nodes(parent, whole, 1);
  const fineNodes = new PointLocator(space.nodes, { dimension: 0, simplices: counting(space.nodes.count) });
  const vertices = { dimension: 0, simplices: counting(representatives.length) };
  const fineVertex = vertices.simplices.map(
    (vertex) => fineNodes.nearest(centroid(parent, vertices, vertex)).simplex,
  );
  const isFree = (vertex: number): boolean => space.entryOfNode[fineVertex[vertex]] < space.size;
  const distinct = [...new Set(representatives)];
  let free = distinct.filter(isFree);
  // A constant has no gradient, so one vertex at least must be held.
  if (free.length === distinct.length) free = free.slice(1);
  const entries = new Map(free.map((vertex, entry) => [vertex, entry]));
  const width = dimension + 1;
  const cornerOf = (cell: number, corner: number): number => cells[parents[cell] * width + corner];
  const hosts = {
    dimension,
    simplices: counting(parents.length * width).map(
      (entry) => fineVertex[cornerOf(Math.floor(entry / width), entry % width)],
    ),
  };
  return {
    size: free.length,
    modes: Array.from({ length: width }, (_, corner) => ({
      indices: parents.map((_, cell) => entries.get(representatives[cornerOf(cell, corner)]) ?? free.length),
      vector: (frame) => frame.mapOf(hosts).cornerGradients[corner],
    })),
  };
}
