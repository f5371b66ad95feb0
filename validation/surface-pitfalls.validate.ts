// The pitfalls of test/*-pitfalls.test.ts that can befall a scheme for closed surfaces.
import { describe, expect, it } from "vitest";
import { reportsWith } from "../test/support/schemes.js";
import { testTimePitfalls } from "../test/support/time-pitfalls.js";

const domain = { type: "sphere", points: 200 };

describe("rbf-pu", () => {
  testTimePitfalls("rbf-pu", domain);

  it("finds the steady state with the initial mass, to its accuracy", async () => {
    const model = { domain, species: { u: { diffusion: 1, initial: "2 + x*y + z" } } };
    const { error } = await reportsWith("rbf-pu", { ...model, report: { error: "norm(u - 2)" } });
    expect(error).toBeLessThan(1e-4);
  });
});

describe("cubed-sphere", () => testTimePitfalls({ type: "cubed-sphere", size: 48 }, domain, 1e-4));
