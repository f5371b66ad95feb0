import type { FieldSource, InputField } from "@morphogen/core";
import { type Location, MeshError, type Point, PointLocator, readVtu } from "@morphogen/mesh";
import { pickField } from "./pick-field.js";
import { pointwiseField } from "./pointwise-field.js";
import { refuse } from "./raster.js";

/** Point data are interpolated linearly, and cell data are constant in each cell. */
export async function readVtuField(source: FieldSource): Promise<InputField> {
  const { mesh, fields } = await readVtu(source.bytes, source.file);
  const scalars = fields.filter(({ components }) => components === 1);
  const names = scalars.map(({ name }) => name);
  const { location, values } = scalars[names.indexOf(pickField(names, source))];
  if (mesh.spaceDimension > source.domain.spaceDimension) {
    refuse(
      source,
      `The file's mesh lies in ${mesh.spaceDimension} dimensions, but the domain has ${source.domain.spaceDimension}.`,
    );
  }
  const locator = new PointLocator(mesh, { dimension: mesh.dimension, simplices: mesh.cells });
  const locate = (point: Point): Location => {
    try {
      return locator.locate(point);
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
      return refuse(
        source,
        `The file's mesh does not cover the region of ${source.species}. ${error.message}`,
      );
    }
  };
  return pointwiseField((point) => {
    const { simplex, barycentric } = locate(point);
    if (location === "cells") return values[simplex];
    const valueAt = (corner: number): number => values[mesh.cells[simplex * (mesh.dimension + 1) + corner]];
    const vertex = barycentric.findIndex((weight) => weight > 1 - 1e-12);
    return vertex >= 0
      ? valueAt(vertex)
      : barycentric.reduce((sum, weight, corner) => sum + weight * valueAt(corner), 0);
  }, source);
}
