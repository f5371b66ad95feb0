import { femPlugin } from "@morphogen/fem";
import { describe, it } from "vitest";
import {
  assertExchangesConserveMass,
  assertExchangesDissipateEntropy,
} from "../packages/testkit/src/index.js";

const [fem] = femPlugin.discretisations;

describe.each([{}, { order: 2 }, { mass: "lumped" }])("fem with %j", (options) => {
  const settings = { options, runs: 12, seed: 2 };
  it("conserves mass in random exchange networks", () => assertExchangesConserveMass(fem, settings));
  it("conserves it across refinement", () =>
    assertExchangesConserveMass(fem, { ...settings, adaptive: true }));
  it("dissipates the entropy under detailed balance", () => assertExchangesDissipateEntropy(fem, settings));
});
