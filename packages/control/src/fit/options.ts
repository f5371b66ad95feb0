import * as z from "zod";

const unknown = z.strictObject({
  min: z.number().optional(),
  max: z.number().optional(),
  scale: z
    .enum(["linear", "log"])
    .default("linear")
    .describe("log searches in the logarithm, for a value known only roughly"),
});

const slot = z.union([z.string(), z.looseObject({ type: z.string() })]);
const count = z.number().int().min(2).max(100_000);

const fourier = z.strictObject({
  frequency: z
    .looseObject({})
    .optional()
    .describe("The keys of a frequency term; by default those of the first series"),
  between: z
    .number()
    .int()
    .min(0)
    .max(1000)
    .default(3)
    .describe("Points of a curve between two of its known ones"),
});

const stop = z.strictObject({
  cost: z.number().positive().optional().describe("|J|"),
  change: z.number().positive().optional().describe("|ΔJ|/|J|"),
  gradient: z.number().positive().optional().describe("|∇J|"),
  step: z.number().positive().optional().describe("|Δp|/|p|"),
});

export const fitOptions = z.strictObject({
  unknowns: z
    .record(z.string(), unknown.nullable())
    .describe("Parameter → its bounds. The search starts from the file's value"),
  cost: z
    .array(z.looseObject({ type: z.string() }))
    .min(1)
    .describe("Terms, which are added"),
  optimiser: slot
    .optional()
    .describe("levenberg-marquardt, the default for a sum of squares; any optimiser plugin; or none"),
  gradient: z
    .enum(["differences", "adjoint", "reflected", "transposed"])
    .default("differences")
    .describe("The first two differentiate the discrete cost, and the others solve the adjoint equation"),
  method: z
    .enum(["mdoca", "standard"])
    .optional()
    .describe("For stationary patterns. mdoca starts from the pictures and takes two steps"),
  scan: z
    .union([count, z.record(z.string(), count)])
    .optional()
    .describe(
      "Points between the bounds, for all unknowns or by name. Searches start from the lowest minima",
    ),
  fourier: z
    .union([z.literal(true), fourier])
    .optional()
    .describe("Scans for the frequency of the data, and starts searches only where it is matched"),
  starts: z
    .number()
    .int()
    .positive()
    .max(10_000)
    .default(1)
    .describe("How many searches. Without a scan, all but the first start at random between the bounds"),
  stop: stop.default({}).describe("Tolerances, any of which ends a search early"),
  iterations: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("The most for each search: 200 for levenberg-marquardt, and otherwise 2000"),
});

export type FitOptions = z.output<typeof fitOptions>;

export function fourierOptions(given: NonNullable<FitOptions["fourier"]>): z.output<typeof fourier> {
  return given === true ? fourier.parse({}) : given;
}
