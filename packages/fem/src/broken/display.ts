import type { Evaluator, Scheme } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh, Species } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { latticeCells, latticeRule } from "../reference/lattice.js";
import type { ExprVector } from "../sites/vectors.js";
import { groupBy } from "../space/layout.js";
import type { BrokenSpace } from "./space.js";
import type { Trace } from "./trace.js";

/** The components of the further fields of a species, by name. */
type Extras = (cells: Trace, species: Species) => readonly (readonly [string, ExprVector])[];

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
  const { dimension, simplices } = cells.placement;
  const base = { kind: "simplices", dimension, spaceDimension: mesh.spaceDimension } as const;
  if (options.order === 0) return { ...base, points: mesh.points, cells: simplices };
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

/** One piece for each region. */
export function brokenDisplay(space: BrokenSpace, extras: Extras = () => []): Scheme["display"] {
  const { order } = space;
  const pieces = groupBy(space.model.species, ({ region }) => region).map((owners) => {
    const cells = space.inCells(owners[0], latticeRule(space.elementOf(owners[0]).dimension, order));
    const shown = [
      ...owners.map(({ name }) => [name, [cells.of(sym(name))]] as const),
      ...owners.flatMap((species) => extras(cells.sidesOf(species)[0], species)),
    ];
    return { region: owners[0].region, cells, shown };
  });
  const meshes: DisplayMesh[] = [];
  return (evaluator) =>
    pieces.map(({ region, cells, shown }, index) => ({
      region,
      mesh: (meshes[index] ??= brokenMesh(cells, evaluator)),
      fields: shown.map(([name, vector]): DisplayField => ({
        name,
        location: order === 0 ? "cells" : "points",
        components: vector.length,
        values: interleaved(cells, vector, evaluator),
      })),
    }));
}
