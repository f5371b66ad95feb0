import { InputError, type DomainType, type SlotContext } from "@morphogen/core";
import { loadSurfaces, type Resolution } from "@morphogen/mesh";
import * as z from "zod";

const length = z.number().positive();

export const resolutionOptions = z.strictObject({
  spacing: length.optional().describe("Makes triangles with this mean edge length"),
  points: z.number().int().positive().optional().describe("Makes this many scattered points"),
});

/** With neither option, a surface is made of triangles with about this many vertices. */
const USUAL_VERTICES = 4000;

export function resolutionOf(
  { spacing, points }: z.output<typeof resolutionOptions>,
  area: number,
  { path }: SlotContext,
): Resolution {
  if (points === undefined) return { spacing: spacing ?? Math.sqrt(area / (0.85 * USUAL_VERTICES)) };
  if (spacing === undefined) return { points };
  throw new InputError('Give "spacing" for triangles or "points" for a point cloud, not both.', {
    path: [...path, "points"],
  });
}

const sphereOptions = resolutionOptions.extend({
  radius: length.default(1),
  centre: z.tuple([z.number(), z.number(), z.number()]).default([0, 0, 0]),
});

export const sphere: DomainType<z.output<typeof sphereOptions>> = {
  name: "sphere",
  description: "The surface of a ball, as triangles or Fibonacci points",
  options: sphereOptions,
  async create(options, context) {
    const resolution = resolutionOf(options, 4 * Math.PI * options.radius ** 2, context);
    return (await loadSurfaces()).sphereDomain(options.centre, options.radius, resolution);
  },
};

const torusOptions = resolutionOptions.extend({
  radius: z
    .union([z.tuple([length, length]), length])
    .default(1)
    .describe("From the z axis to the middle of the tube, or both radii"),
  tube: length.optional().describe("The radius of the tube; by default 0.45 of the other"),
});

export const torus: DomainType<z.output<typeof torusOptions>> = {
  name: "torus",
  description: "A torus about the z axis, as triangles or points",
  options: torusOptions,
  async create(options, context) {
    const { radius, tube } = options;
    const [major, minor] =
      typeof radius === "number"
        ? [radius, tube ?? 0.45 * radius]
        : [Math.max(...radius), Math.min(...radius)];
    if (minor >= major || (tube !== undefined && typeof radius !== "number")) {
      throw new InputError(
        'A torus needs one "radius" and a smaller "tube", or else "radius: [major, minor]".',
        {
          path: [...context.path, "radius"],
        },
      );
    }
    const { shapeDomain, torusShape } = await loadSurfaces();
    const shape = torusShape(major, minor);
    return shapeDomain("torus", shape, resolutionOf(options, shape.area, context));
  },
};

const cellOptions = resolutionOptions.extend({
  radius: length
    .default(3.91 / 3.39)
    .describe("Of its rim; by default it has about the area of the unit sphere"),
});

export const redBloodCell: DomainType<z.output<typeof cellOptions>> = {
  name: "red-blood-cell",
  description: "A biconcave disk about the z axis, as triangles or points",
  options: cellOptions,
  async create(options, context) {
    const { shapeDomain, redBloodCellShape } = await loadSurfaces();
    const shape = redBloodCellShape(options.radius);
    return shapeDomain("red blood cell", shape, resolutionOf(options, shape.area, context));
  },
};
