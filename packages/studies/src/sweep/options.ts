import * as z from "zod";

const range = z.strictObject({
  from: z.number(),
  to: z.number(),
  count: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("How many values, both ends included. Not for samples"),
  scale: z.enum(["linear", "log"]).default("linear"),
});

export const sweepOptions = z.strictObject({
  over: z
    .record(z.string(), z.union([z.array(z.union([z.number(), z.string(), z.boolean()])).min(1), range]))
    .describe("A parameter, or any key such as time.step → a list, or { from, to, count }"),
  samples: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("Draw this many points, in place of every combination"),
  sampling: z.enum(["latin", "random"]).default("latin").describe("How samples are drawn"),
  study: z
    .union([z.string(), z.looseObject({ type: z.string() })])
    .optional()
    .describe("The study of each run"),
});

export type SweepOptions = z.output<typeof sweepOptions>;
export type Axis = SweepOptions["over"][string];
export type Value = number | string | boolean;
