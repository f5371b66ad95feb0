import type { DisplayField, DisplayMesh } from "@morphogen/core";
import type { Curve } from "../drawing/plot-figure.js";
import { cellCount, latticeAxes } from "../geometry.js";

/** Each side of an interface runs level from its last centre to the interface, and they are not joined. */
function brokenAt(
  curve: { x: number[]; y: number[] },
  interfaces: readonly number[],
): Pick<Curve, "x" | "y"> {
  for (const place of interfaces) {
    const next = curve.x.findIndex((x) => x > place);
    if (next <= 0) continue;
    curve.x.splice(next, 0, place, place, place);
    curve.y.splice(next, 0, curve.y[next - 1], NaN, curve.y[next]);
  }
  return curve;
}

/** A field on a line as a curve from left to right, with a gap wherever its region has one. */
export function profileOf(
  mesh: DisplayMesh,
  field: DisplayField,
  interfaces: readonly number[] = [],
): Pick<Curve, "x" | "y"> {
  if (mesh.kind === "lattice")
    return brokenAt({ x: [...latticeAxes(mesh, field.location)[0]], y: [...field.values] }, interfaces);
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
  return brokenAt({ x, y }, interfaces);
}
