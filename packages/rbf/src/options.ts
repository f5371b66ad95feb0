import * as z from "zod";

const count = z.number().int().positive();

export const puOptions = z.strictObject({
  kernel: z
    .enum(["imq", "multiquadric", "gaussian", "polyharmonic", "thin-plate", "bump"])
    .default("imq")
    .describe("The radial function; imq is the inverse multiquadric"),
  shape: z
    .number()
    .positive()
    .optional()
    .describe("ε, in units of 1/length; by default chosen for each patch"),
  power: count
    .min(3)
    .refine((k) => k % 2 === 1, "The power must be odd")
    .default(5)
    .describe("k in the polyharmonic kernel rᵏ"),
  patches: count.optional().describe("How many patches; by default one for about ten points"),
  radius: z.number().positive().optional().describe("Of every patch; by default each holds about 60 points"),
  constant: z
    .boolean()
    .default(true)
    .describe("Adds a constant to each interpolant, so that constants do not drift"),
  nodes: count.min(30).optional().describe("Uses only this many of the points, chosen greedily"),
  selection: z
    .enum(["auto", "qr", "randomised", "cholesky", "farthest"])
    .default("auto")
    .describe("How nodes and centres are chosen"),
  preselect: z
    .boolean()
    .default(false)
    .describe("Thins the points patch by patch before the choice of nodes"),
});

export type PuOptions = z.output<typeof puOptions>;

const cutoff = z.number().positive().max(1);

export const cubedOptions = z.strictObject({
  size: count
    .default(64)
    .describe("N: each face has N × N points. Even, from 48 to 256, and best 64 or more"),
  filter: z
    .union([
      z.boolean(),
      z.literal("none"),
      cutoff,
      z.strictObject({ cutoff: cutoff.default(0.4), order: z.number().positive().default(4) }),
    ])
    .optional()
    .describe(
      "Damps modes above the share `cutoff` after each step; by default 0.4 with a flow, and else 0.7",
    ),
  viscosity: z.number().nonnegative().default(0).describe("μ, added to the diffusivity of species that flow"),
});

export type CubedOptions = z.output<typeof cubedOptions>;
