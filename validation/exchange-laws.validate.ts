import { dgPlugin } from "@morphogen/dg";
import { femPlugin } from "@morphogen/fem";
import { describe, it } from "vitest";
import {
  assertExchangesConserveMass,
  assertExchangesDissipateEntropy,
} from "../packages/testkit/src/index.js";

const [fem, mixed] = femPlugin.discretisations;
const [dg] = dgPlugin.discretisations;

describe.each([
  ["fem", {}, fem],
  ["fem", { order: 2 }, fem],
  ["fem", { mass: "lumped" }, fem],
  ["dg", {}, dg],
  ["mixed", {}, mixed],
])("%s with %j", (_, options, scheme) => {
  const settings = { options, runs: scheme === fem ? 12 : 5, seed: 2 };
  it("conserves mass in random exchange networks", () => assertExchangesConserveMass(scheme, settings));
  it("conserves it across refinement", () =>
    assertExchangesConserveMass(scheme, { ...settings, adaptive: true }));
  it("dissipates the entropy under detailed balance", () =>
    assertExchangesDissipateEntropy(scheme, settings));
});
