import * as z from "zod";

const count = z.number().int().positive();

export const podOptions = z.strictObject({
  rank: count.optional().describe("The number of modes for each species"),
  tolerance: z
    .number()
    .positive()
    .max(1)
    .default(1e-6)
    .describe("Without a rank: the share of the snapshots, in norm, that may be lost"),
});

export const deimOptions = podOptions.extend({
  points: count
    .optional()
    .describe("The modes and pivot points of each nonlinear term and species; twice the rank by default"),
  oversampling: z.number().min(0).default(1).describe("Further random points, as a multiple of `points`"),
});

const reference = count
  .optional()
  .describe("The rank of the larger run that is replayed; by default all that the snapshots give");
export const correctedOptions = podOptions.extend({ reference });
export const correctedDeimOptions = deimOptions.extend({ reference });

export const laplacianOptions = z.strictObject({
  rank: count.default(100).describe("The number of modes for each species"),
});

export type PodOptions = z.output<typeof podOptions> & Partial<z.output<typeof correctedDeimOptions>>;
