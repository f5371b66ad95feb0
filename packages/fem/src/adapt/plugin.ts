import type { Estimator } from "@morphogen/core";
import * as z from "zod";

const options = z.strictObject({
  constants: z
    .enum(["standard", "equal", "edges"])
    .default("standard")
    .describe("The weights of cells and facets: 1/12 and 1, both 1/12, or 0 and 1"),
});

export type ResidualOptions = z.output<typeof options>;

export const residualEstimator: Estimator<ResidualOptions> = {
  name: "residual",
  description: "Residuals in cells and jumps of the flux, for the energy norm of bulk and boundary species",
  options,
  suits: ["fem", "fvm"],
  estimate: async (context, chosen) => (await import("./residual.js")).estimate(context, chosen),
};
