import type { DomainType } from "@morphogen/core";
import { polygonDomain } from "@morphogen/mesh";
import * as z from "zod";

const point = z.tuple([z.number(), z.number()]);
const loop = z.array(point).min(3);
const circle = z.strictObject({ centre: point, radius: z.number().positive() });

const options = z.strictObject({
  outline: loop.describe("The corners, in order; side1 runs from the first to the second"),
  holes: z
    .array(z.union([loop, circle]))
    .default([])
    .describe("Each a list of corners, or { centre, radius }"),
  spacing: z.number().positive().describe("The mean length of an edge"),
});

export const polygon: DomainType<z.output<typeof options>> = {
  name: "polygon",
  description: "A polygon with holes, in triangles, with the boundaries outer, side1, …, holes, hole1, …",
  options,
  create: (given) => polygonDomain(given),
};
