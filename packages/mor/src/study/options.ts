import * as z from "zod";

export const reduceOptions = z.strictObject({
  reducer: z
    .union([z.string(), z.looseObject({ type: z.string() })])
    .default("pod-deim")
    .describe("A reducer, with its options"),
  train: z
    .record(z.string(), z.array(z.number()).min(1))
    .default({})
    .describe("Parameter → values; every combination is run. By default the file's own"),
  every: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("Steps between snapshots; by default about 500 snapshots a run"),
  split: z
    .union([
      z.boolean(),
      z.strictObject({ at: z.number().optional(), early: z.record(z.string(), z.unknown()).default({}) }),
    ])
    .default(false)
    .describe(
      "Reduce growth and settling apart, cut `at` the peak of the increment; `early` changes the reducer's options before it",
    ),
  validate: z.boolean().default(false).describe("Also run the full model, and measure the error"),
});

export type ReduceOptions = z.output<typeof reduceOptions>;
