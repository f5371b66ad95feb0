import type { Evaluator, Scheme } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { latticeCells, latticeRule } from "../reference/lattice.js";
import type { ExprVector } from "../sites/vectors.js";
import type { BrokenSpace } from "./space.js";
import type { Trace } from "./trace.js";

/** The components of further fields, by name. */
type Extras = (cells: Trace) => readonly (readonly [string, ExprVector])[];

function interleaved(cells: Trace, vector: ExprVector, evaluator: Evaluator): Float64Array {
  const parts = vector.map((entry) => evaluator.sample(cells.frame, entry));
  if (parts.length === 1) return parts[0];
  return new Float64Array(parts.length * parts[0].length).map(
    (_, at) => parts[at % parts.length][Math.floor(at / parts.length)],
  );
}

/** Each cell has points of its own, so that jumps show, and is cut at them. */
function brokenMesh(cells: Trace, evaluator: Evaluator): DisplayMesh {
  const { mesh, options } = cells.space;
  const { dimension, spaceDimension } = mesh;
  const base = { kind: "simplices", dimension, spaceDimension } as const;
  if (options.order === 0) return { ...base, points: mesh.points, cells: mesh.cells };
  const { elements, pointsPerElement } = cells.frame;
  const pieces = latticeCells(dimension, options.order).flat();
  return {
    ...base,
    points: interleaved(cells, cells.map.position, evaluator),
    cells: new Int32Array(elements * pieces.length).map(
      (_, at) => Math.floor(at / pieces.length) * pointsPerElement + pieces[at % pieces.length],
    ),
  };
}

export function brokenDisplay(space: BrokenSpace, extras: Extras = () => []): Scheme["display"] {
  const { order } = space.options;
  const cells = space.inCells(latticeRule(space.mesh.dimension, order));
  const shown = [
    ...space.model.species.map((species) => [species.name, [cells.fieldOf(species).value]] as const),
    ...extras(cells),
  ];
  let mesh: DisplayMesh | undefined;
  return (evaluator) => {
    const fields = shown.map(([name, vector]): DisplayField => ({
      name,
      location: order === 0 ? "cells" : "points",
      components: vector.length,
      values: interleaved(cells, vector, evaluator),
    }));
    return [{ region: WHOLE_DOMAIN, mesh: (mesh ??= brokenMesh(cells, evaluator)), fields }];
  };
}
