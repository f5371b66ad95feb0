import * as z from "zod";

const unknown = z.strictObject({
  min: z.number().optional(),
  max: z.number().optional(),
  scale: z
    .enum(["linear", "log"])
    .default("linear")
    .describe("log searches in the logarithm, for a value known only roughly"),
});

export const fitOptions = z.strictObject({
  unknowns: z
    .record(z.string(), unknown.nullable())
    .describe("Parameter → its bounds. The search starts from the file's value"),
  cost: z
    .array(z.looseObject({ type: z.string() }))
    .min(1)
    .describe("Terms, which are added"),
  starts: z
    .number()
    .int()
    .positive()
    .max(10_000)
    .default(1)
    .describe("Further searches start at random between the bounds"),
  iterations: z.number().int().positive().default(200).describe("The most for each search"),
});

export type FitOptions = z.output<typeof fitOptions>;
