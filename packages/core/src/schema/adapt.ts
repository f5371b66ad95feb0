import * as z from "zod";

export const adaptSchema = z.strictObject({
  tolerance: z.number().min(0).optional().describe("Bounds the estimated error of each species"),
  relative: z
    .number()
    .min(0)
    .optional()
    .describe("Adds this share of the species' own norm; 0.1 without a tolerance, else 0"),
  times: z
    .union([z.array(z.number()), z.number().int().min(1).max(100_000)])
    .optional()
    .describe("Where each interval with a mesh of its own ends, or how many equal ones there are; 10"),
  checks: z
    .number()
    .int()
    .min(1)
    .max(1000)
    .default(1)
    .describe("Estimates in each interval, the last at its end"),
  estimator: z.union([z.string(), z.looseObject({ type: z.string() })]).optional(),
  marking: z
    .enum(["maximum", "equidistribution", "dorfler"])
    .optional()
    .describe("equidistribution in time, dorfler in a steady problem"),
  fraction: z.number().positive().max(1).optional().describe("θ of the marking rule"),
  refinement: z.enum(["regular", "longest"]).default("regular").describe("Halve all edges, or the longest"),
  transfer: z.enum(["conservative", "nodal"]).default("conservative").describe("How a state changes mesh"),
  maxTrials: z.number().int().min(1).default(30).describe("The most meshes to try for one interval"),
  maxCells: z.number().int().min(1).default(500_000).describe("The most cells in a mesh"),
});
