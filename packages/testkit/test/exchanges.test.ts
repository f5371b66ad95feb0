import { femPlugin } from "@morphogen/fem";
import { expect, it } from "vitest";
import { assertExchangesConserveMass, assertExchangesDissipateEntropy, LawViolation } from "../src/index.js";

const [fem] = femPlugin.discretisations;

it("fem conserves mass in random exchange networks", () => assertExchangesConserveMass(fem, { runs: 5 }));

it("fem conserves it across refinement", () => assertExchangesConserveMass(fem, { runs: 3, adaptive: true }));

it("fem dissipates the entropy under detailed balance", () =>
  assertExchangesDissipateEntropy(fem, { runs: 5 }));

it("a scheme that leaks is caught", async () => {
  const leaking = {
    ...fem,
    discretise(context, options) {
      const species = context.model.species.map((one) => ({
        ...one,
        reaction: { kind: "number", value: -1e-6 },
      }));
      return fem.discretise({ ...context, model: { ...context.model, species } }, options);
    },
  };
  await expect(assertExchangesConserveMass(leaking, { runs: 1 })).rejects.toThrow(LawViolation);
});
