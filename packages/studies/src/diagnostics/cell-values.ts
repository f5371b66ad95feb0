import type { DisplayField, DisplayMesh } from "@morphogen/core";
import { centroid, type Box } from "@morphogen/mesh";

/** A field on a box as one value for each cell of a lattice, x varying fastest. */
export function cellValues(
  box: Box,
  mesh: DisplayMesh,
  field: DisplayField,
): { shape: number[]; values: Float64Array } {
  if (mesh.kind === "lattice") {
    return {
      shape: mesh.edges.map(({ length }) => length - Number(field.location === "cells")),
      values: field.values,
    };
  }
  const shape = box.axes.map(({ cells }) => cells);
  const [sums, counts] = [0, 1].map(
    () => new Float64Array(shape.reduce((product, cells) => product * cells)),
  );
  const region = { dimension: mesh.dimension, simplices: mesh.cells };
  const corners = mesh.dimension + 1;
  for (let simplex = 0; simplex < mesh.cells.length / corners; simplex++) {
    const centre = centroid(mesh, region, simplex);
    const cell = box.axes.reduceRight(
      (index, { from, to, cells }, axis) =>
        index * cells + Math.min(cells - 1, Math.floor(((centre[axis] - from) / (to - from)) * cells)),
      0,
    );
    for (let corner = 0; corner < corners; corner++) {
      sums[cell] +=
        field.values[field.location === "cells" ? simplex : mesh.cells[simplex * corners + corner]];
      counts[cell]++;
    }
  }
  return { shape, values: sums.map((sum, cell) => sum / counts[cell]) };
}
