import { AXES, InputError, type DomainType } from "@morphogen/core";
import { boxDomain } from "@morphogen/mesh";
import * as z from "zod";

const range = z
  .tuple([z.number(), z.number()])
  .refine(([from, to]) => from < to, "A range must run from a number to a larger one");
const count = z.number().int().positive();

const options = z.strictObject({
  x: range.describe("The range along x; its sides are left and right"),
  y: range.optional().describe("The range along y; its sides are bottom and top"),
  z: range.optional().describe("The range along z; its sides are back and front"),
  cells: z.union([z.array(count), count]).describe("The number of cells along each axis, or one for all"),
  periodic: z.array(z.enum(AXES)).default([]).describe("The axes whose two sides are joined"),
  diagonal: z.enum(["up", "down", "cross"]).default("up").describe("How cells are cut into triangles"),
});

export const box: DomainType<z.output<typeof options>> = {
  name: "box",
  description: "An interval, a rectangle or a cuboid in equal cells",
  options,
  create({ x, y, z, cells, periodic, diagonal }, { path }) {
    const refuse = (key: string, message: string): InputError =>
      new InputError(message, { path: [...path, key] });
    if (z && !y) throw refuse("z", "A box with z needs y too.");
    const ranges = [x, y, z].filter((given) => given !== undefined);
    const counts = typeof cells === "number" ? ranges.map(() => cells) : cells;
    const names = AXES.slice(0, ranges.length);
    if (counts.length !== ranges.length) {
      throw refuse(
        "cells",
        `Give one number of cells for each axis (${names.join(", ")}), not ${counts.length}.`,
      );
    }
    const missing = periodic.find((axis) => !names.includes(axis));
    if (missing) throw refuse("periodic", `The box has no axis ${missing}, so that cannot be periodic.`);
    const axes = ranges.map(([from, to], axis) => ({
      from,
      to,
      cells: counts[axis],
      periodic: periodic.includes(AXES[axis]),
    }));
    return boxDomain({ axes, diagonal });
  },
};
