import type { DisplayField, DisplayMesh } from "@morphogen/core";
import type { Curve } from "../drawing/plot-figure.js";
import { cellCount, latticeAxes } from "../geometry.js";

/** A field on a line as a curve from left to right, with a gap wherever its region has one. */
export function profileOf(mesh: DisplayMesh, field: DisplayField): Pick<Curve, "x" | "y"> {
  if (mesh.kind === "lattice") return { x: [...latticeAxes(mesh, field.location)[0]], y: [...field.values] };
  const { points, cells } = mesh;
  const intervals = Array.from({ length: cellCount(mesh) }, (_, cell) => {
    const [a, b] = [cells[2 * cell], cells[2 * cell + 1]];
    return points[a] <= points[b] ? { cell, left: a, right: b } : { cell, left: b, right: a };
  }).sort((first, second) => points[first.left] - points[second.left]);
  const x: number[] = [];
  const y: number[] = [];
  const add = (place: number, value: number): void => {
    x.push(place);
    y.push(value);
  };
  intervals.forEach(({ cell, left, right }, index) => {
    const before = index > 0 ? intervals[index - 1].right : -1;
    if (before >= 0 && points[left] - points[before] > 1e-6 * (points[right] - points[left]))
      add(points[left], NaN);
    if (field.location === "cells") return add((points[left] + points[right]) / 2, field.values[cell]);
    if (left !== before) add(points[left], field.values[left]);
    add(points[right], field.values[right]);
  });
  return { x, y };
}
