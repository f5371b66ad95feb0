import * as z from "zod";

export const mixedOptions = z.strictObject({
  order: z.number().int().min(0).max(1).default(1).describe("The degree of the species in each cell"),
  coefficients: z
    .enum(["classical", "interpolated"])
    .default("classical")
    .describe(
      "Whether the parts of a reaction that hold species are integrated as they are, or interpolated first",
    ),
  quadrature: z
    .number()
    .int()
    .min(4)
    .max(40)
    .optional()
    .describe("The degree of the rule for data and nonlinear terms; by default 2·order + 4"),
  nodes: z
    .enum(["inner", "corners"])
    .optional()
    .describe("interpolated: where; the default, inner, keeps superconvergence"),
});

export type MixedOptions = z.output<typeof mixedOptions>;
