// Each law is given a plugin with the fault that it exists to find.
import { createScope } from "@morphogen/core";
import { add, apply, mul, sym } from "@morphogen/expr";
import { axpy, scale, SparseMatrix } from "@morphogen/linalg";
import { defaultPlugins } from "@morphogen/preset";
import { describe, expect, it } from "vitest";
import { solve } from "../../../test/support/solve.js";
import * as kit from "../src/index.js";

const scope = createScope({ plugins: defaultPlugins });
const [grid, fem] = ["grid", "fem"].map((name) => scope.find("discretisations", name));
const violation = (promise) =>
  promise.then(
    () => expect.fail("The law held"),
    (error) => (error instanceof kit.LawViolation ? error : Promise.reject(error)),
  );

function scaled(factor, { pattern, entries }) {
  const copy = entries.arena.vectorOf(entries);
  scale(factor, copy);
  return new SparseMatrix(pattern, copy);
}

describe("discretisations", () => {
  const onLines = (options) => ({ ...grid.claims(options), dimensions: [1] });
  const withSpecies = (change) => ({
    ...grid,
    name: "faulty",
    claims: onLines,
    discretise: (context, options) =>
      grid.discretise(
        {
          ...context,
          model: {
            ...context.model,
            species: context.model.species.map((species) => ({ ...species, ...change(species) })),
          },
        },
        options,
      ),
  });
  const leaking = withSpecies(({ name }) => ({
    boundary: { regions: [], elsewhere: { kind: "influx", formula: mul(-1e-6, sym(name)) } },
  }));
  const backwards = {
    ...leaking,
    async discretise(context, options) {
      const system = await grid.discretise(context, options);
      const reversed = (term) => ({
        ...term,
        accumulate: (t, u, factor, out) => term.accumulate(t, u, -1e-4 * factor, out),
        jacobian: (t, u) => scaled(-1e-4, term.jacobian(t, u)),
      });
      return { ...system, terms: system.terms.map(reversed), capabilities: {} };
    },
  };

  it("a leaking flux breaks mass, and the case that is printed shows it", async () => {
    const { law, seed, modelFile, message } = await violation(kit.assertConservesMass(leaking, { seed: 7 }));
    expect([law, seed]).toEqual(["mass", 7]);
    expect(message).toContain("Seed: 7");
    expect(message).toContain(modelFile);
    const { series } = await solve(modelFile, { plugins: [{ name: "mine", discretisations: [leaking] }] });
    expect(series.rows.at(-1)[1]).toBeLessThan(series.rows[0][1] * (1 - 1e-10));
  });

  it("a leaking flux breaks constants", async () => {
    expect((await violation(kit.assertKeepsConstants(leaking))).message).toMatch(/deviation is/);
  });

  it.each(["quadratic", "boltzmann"])("a wrong sign raises the %s entropy", async (entropy) => {
    expect((await violation(kit.assertEntropyDecays(backwards, { entropy }))).message).toMatch(
      /entropy rises/,
    );
  });

  it("a consistent mass matrix breaks positivity", async () => {
    expect((await violation(kit.assertKeepsPositivity(fem))).message).toMatch(/u falls to -/);
  });

  it("a first-order error is not second order", async () => {
    const sloppy = {
      ...leaking,
      discretise(context, options) {
        const h = 1 / context.domain.box.axes[0].cells;
        return withSpecies(({ reaction }) => ({
          reaction: add(reaction, mul(h, apply("cos", sym("x")))),
        })).discretise(context, options);
      },
    };
    expect((await violation(kit.assertConvergesAtOrder(sloppy))).message).toMatch(
      /observed order is (0\.9|1\.[01])/,
    );
  });

  it("a Jacobian that is 1% off is found", async () => {
    const inexact = {
      ...leaking,
      async discretise(context, options) {
        const system = await grid.discretise(context, options);
        const spoil = (term) => (t, u) => scaled(1.01, term.jacobian(t, u));
        return {
          ...system,
          terms: system.terms.map((term) =>
            term.tag === "reaction" ? { ...term, jacobian: spoil(term) } : term,
          ),
        };
      },
    };
    expect((await violation(kit.assertJacobianMatches(inexact))).message).toMatch(/Jacobian of the reaction/);
  });
});

describe("kinetics", () => {
  const binding = {
    name: "binding",
    description: "a turns into b and back",
    species: ["a", "b"],
    rates: { a: "b - a", b: "a - b" },
    conserved: { total: "a + b" },
    entropy: "a*ln(a) + b*ln(b)",
    positive: true,
    split: { matrix: { a: { a: -1 }, b: { b: -1 } }, rest: { a: "b", b: "a" } },
  };

  it("a sound one passes in one call", async () => {
    expect(await kit.checkPlugin({ name: "mine", kinetics: [binding] })).toEqual({
      binding: ["jacobian", "conserved", "positive", "entropy", "split"],
    });
  });

  it.each([
    ["conserved", { conserved: { total: "a + 1.001*b" } }],
    ["positive", { rates: { a: "b - a - 0.1", b: "a - b + 0.1" } }],
    ["entropy", { entropy: "-a*ln(a) - b*ln(b)" }],
    ["split", { split: { matrix: { a: { a: -1 }, b: { b: -1 } } } }],
    ["jacobian", { rates: { a: "floor(1e6*a)/1e6", b: "0" } }],
  ])("a false claim breaks the law %s", async (law, fault) => {
    const error = await violation(kit.checkKinetics({ ...binding, ...fault }, { specifier: "./mine.js" }));
    expect(error.law).toBe(law);
    expect(error.modelFile).toContain("- ./mine.js");
  });
});

describe("integrators", () => {
  function euler(more) {
    return {
      name: "mine",
      description: "Explicit Euler, or nearly",
      create: ({ system }) => {
        const attempt = ({ t, dt, u, next }) => {
          next.values.set(u.values);
          for (const term of system.terms) term.accumulate(t, u, dt, next);
        };
        return { order: 1, attempt, ...more(attempt) };
      },
    };
  }

  it("a sound one passes in one call", async () => {
    expect(
      await kit.checkIntegrator(
        euler(() => ({})),
        { runs: 1 },
      ),
    ).toEqual(["order", "linear-invariants", "restart"]);
  });

  it("a wrong order is found", async () => {
    expect((await violation(kit.assertHasOrder(euler(() => ({ order: 2 }))))).message).toMatch(
      /order is 1\.0., not 2/,
    );
  });

  it("a drifting total is found", async () => {
    const drifting = euler((step) => ({ attempt: (s) => (step(s), axpy(1e-3 * s.dt ** 2, s.u, s.next)) }));
    expect((await violation(kit.assertKeepsLinearInvariants(drifting))).message).toMatch(/total goes from/);
  });

  it("state that is not saved is found", async () => {
    const forgetful = euler((step) => {
      let count = 0;
      return { attempt: (s) => (step(s), axpy(1e-12 * count++, s.u, s.next)) };
    });
    expect((await violation(kit.assertRestartChangesNothing(forgetful))).message).toMatch(/after a restart/);
  });
});
