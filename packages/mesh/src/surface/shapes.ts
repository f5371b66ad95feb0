import type { Point, PointCloud } from "../domain.js";
import { MeshError } from "../errors.js";
import { cross, dot } from "../point.js";
import { formatPoint, lengthOf, times, triple } from "./vectors.js";

/** A closed surface that can be sampled. */
export interface Shape {
  readonly area: number;
  /** About `count` points on it, spread roughly by area, with outward normals. */
  sample(count: number): PointCloud;
}

/** A point of a parametrised surface, and its derivatives, for two parameters between 0 and 1. */
export type Chart = (
  s: number,
  t: number,
) => { readonly point: Point; readonly ds: Point; readonly dt: Point };

/** Steps of the additive recurrence that fills a square most evenly: powers of the plastic number. */
export const EVEN_STEPS = [0.7548776662466927, 0.5698402909980532] as const;
const SURVEY_CELLS = 96;

export function parametricShape(chart: Chart): Shape {
  const inCell = (cell: number, s: number, t: number): ReturnType<Chart> =>
    chart(((cell % SURVEY_CELLS) + s) / SURVEY_CELLS, (Math.floor(cell / SURVEY_CELLS) + t) / SURVEY_CELLS);
  let volume = 0;
  const areas = new Float64Array(SURVEY_CELLS ** 2).map((_, cell) => {
    const { point, ds, dt } = inCell(cell, 0.5, 0.5);
    volume += dot(point, cross(ds, dt));
    return lengthOf(cross(ds, dt)) / SURVEY_CELLS ** 2;
  });
  const area = areas.reduce((sum, part) => sum + part);
  if (!(area > 0 && Number.isFinite(area + volume)))
    throw new MeshError(
      "The formulas give no surface: its area is zero or not finite. Check them and the ranges.",
    );

  function sample(count: number): PointCloud {
    const [points, normals]: number[][] = [[], []];
    let [drawn, due] = [0, 0];
    // Below one point for each cell, whole rows of cells would be passed over in step.
    const total = Math.max(count, 2 * areas.length);
    areas.forEach((part, cell) => {
      for (due += (total * part) / area; drawn < due; drawn++) {
        const { point, ds, dt } = inCell(
          cell,
          (0.5 + drawn * EVEN_STEPS[0]) % 1,
          (0.5 + drawn * EVEN_STEPS[1]) % 1,
        );
        const normal = cross(ds, dt);
        if (!(lengthOf(normal) > 0)) continue;
        points.push(...point);
        normals.push(...times((volume < 0 ? -1 : 1) / lengthOf(normal), normal));
      }
    });
    const broken = points.findIndex((value, at) => !Number.isFinite(value + normals[at]));
    if (broken >= 0)
      throw new MeshError(
        `The surface is not finite near ${formatPoint(triple(points, Math.floor(broken / 3)))}. Check its formulas.`,
      );
    return { points: Float64Array.from(points), normals: Float64Array.from(normals) };
  }
  return { area, sample };
}

/** A profile (r, z) and its derivative, for an angle from 0 to `span`, turned about the z axis. */
function revolved(span: number, profile: (angle: number) => readonly number[]): Shape {
  return parametricShape((s, t) => {
    const [cos, sin] = [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s)];
    const [r, z, dr, dz] = profile(span * t);
    return {
      point: [r * cos, r * sin, z],
      ds: times(2 * Math.PI * r, [-sin, cos, 0]),
      dt: times(span, [dr * cos, dr * sin, dz]),
    };
  });
}

export function torusShape(major: number, minor: number): Shape {
  return revolved(2 * Math.PI, (angle) => {
    const [cos, sin] = [minor * Math.cos(angle), minor * Math.sin(angle)];
    return [major + cos, sin, -sin, cos];
  });
}

/** The biconcave disk of Evans and Fung (1972), whose measures are in micrometres at a radius of 3.91. */
export function redBloodCellShape(radius: number): Shape {
  const [c0, c2, c4] = [0.81, 7.83, -4.39].map((coefficient) => (coefficient * radius) / 3.91 / 2);
  return revolved(Math.PI, (angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const square = sin * sin;
    const height = c0 + square * (c2 + c4 * square);
    return [
      radius * sin,
      cos * height,
      radius * cos,
      sin * (2 * cos * cos * (c2 + 2 * c4 * square) - height),
    ];
  });
}
