import { InputError, type CostFunctional, type IntegralCost } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import * as z from "zod";

const options = z.strictObject({
  integrand: z
    .union([z.string(), z.number()])
    .describe("A formula of the species, their gradients and the controls"),
  region: z.union([z.string(), z.number()]).optional().describe("By default the whole domain"),
});

function integralCost(
  when: IntegralCost["when"],
  description: string,
): CostFunctional<z.output<typeof options>> {
  return {
    name: when,
    description,
    options,
    integrals: (formula, { integrand, region = WHOLE_DOMAIN }) => [
      { when, integrand: formula(integrand, "integrand"), region: String(region) },
    ],
    create({ path }) {
      throw new InputError(
        `"${when}" is not a sum of squares, so it serves only the study "control". To fit parameters, use "series".`,
        { path },
      );
    },
  };
}

export const running = integralCost("running", "The integral of a formula over a region and over time");
export const terminal = integralCost("terminal", "The integral of a formula over a region at the end");
