import * as z from "zod";

export const dgOptions = z.strictObject({
  order: z.number().int().min(1).max(8).default(1).describe("The degree of the polynomials in each cell"),
  variant: z
    .enum(["sipg", "nipg", "iipg"])
    .default("sipg")
    .describe("The symmetric, non-symmetric or incomplete interior penalty method"),
  penalty: z
    .number()
    .positive()
    .optional()
    .describe(
      "σ in the penalty σD/h; by default 3k(k + 1) at order k, 4k(k + 2) on tetrahedra, and 1 for nipg",
    ),
  quadrature: z
    .number()
    .int()
    .min(2)
    .max(40)
    .optional()
    .describe("The degree of the rule for data and nonlinear terms; by default 2·order + 4"),
});

export type DgOptions = z.output<typeof dgOptions>;

export const robustOptions = z.strictObject({
  kappa: z
    .number()
    .nonnegative()
    .optional()
    .describe(
      "κ, a lower bound of the decay rate less half the divergence of the flow; by default the least found",
    ),
});

export type RobustOptions = z.output<typeof robustOptions>;
