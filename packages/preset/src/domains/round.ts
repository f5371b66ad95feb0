import { InputError, type DomainType } from "@morphogen/core";
import { annulusDomain, ballDomain, diskDomain } from "@morphogen/mesh";
import * as z from "zod";

const length = z.number().positive();
const spacing = length.optional().describe("The mean length of an edge; by default a share of the radius");
const planeCentre = z.tuple([z.number(), z.number()]).optional().describe("The origin by default");

const diskOptions = z.strictObject({ radius: length.default(1), spacing, centre: planeCentre });

export const disk: DomainType<z.output<typeof diskOptions>> = {
  name: "disk",
  description: "A disk in triangles",
  options: diskOptions,
  create: ({ radius, spacing = radius / 30, centre }) => diskDomain({ radius, spacing, centre }),
};

const ballOptions = diskOptions.extend({
  centre: z.tuple([z.number(), z.number(), z.number()]).optional().describe("The origin by default"),
});

export const ball: DomainType<z.output<typeof ballOptions>> = {
  name: "ball",
  description: "A ball in tetrahedra",
  options: ballOptions,
  create: ({ radius, spacing = radius / 10, centre }) => ballDomain({ radius, spacing, centre }),
};

const annulusOptions = diskOptions.extend({
  radius: z.union([z.tuple([length, length]), length]).describe("The outer radius, or [inner, outer]"),
  inner: length.optional().describe("The radius of the hole"),
});

export const annulus: DomainType<z.output<typeof annulusOptions>> = {
  name: "annulus",
  description: "A ring in triangles, with the boundaries inner and outer",
  options: annulusOptions,
  create(options, { path }) {
    const [inner, radius] =
      typeof options.radius === "number" ? [options.inner, options.radius] : options.radius;
    if (inner === undefined || (options.inner !== undefined && typeof options.radius !== "number")) {
      throw new InputError('An annulus needs "radius: [inner, outer]", or else "inner" and one "radius".', {
        path: [...path, "radius"],
      });
    }
    return annulusDomain({ inner, radius, spacing: options.spacing ?? radius / 30, centre: options.centre });
  },
};
