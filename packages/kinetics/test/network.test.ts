import { evaluate, formatExpr, sym } from "@morphogen/expr";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../../test/support/solve.js";
import { conservedTotals } from "../src/network/conserved.js";
import { eliminate } from "../src/network/elimination.js";
import { parseEquation } from "../src/network/equation.js";

const network = (reactions, initial, rest = {}) => ({
  kinetics: { type: "network", reactions },
  species: Object.fromEntries(Object.entries(initial).map(([name, value]) => [name, { initial: value }])),
  time: { end: 1, tolerance: 1e-9 },
  report: Object.fromEntries(Object.keys(initial).map((name) => [`last_${name}`, name])),
  ...rest,
});

const column = ({ series }, name) => series.rows.map((row) => row[series.columns.indexOf(name)]);

test.each([
  ["A + 2 B <-> C", { A: 1, B: 2 }, { C: 1 }, true],
  ["2E1+E1→0.5*P", { E1: 3 }, { P: 0.5 }, false],
  ["∅ --> X", {}, { X: 1 }, false],
  ["X ⇌", { X: 1 }, {}, true],
])("reads %s", (text, reactants, products, reversible) => {
  const side = (counts) => new Map(Object.entries(counts));
  expect(parseEquation(text, [])).toEqual({
    reactants: side(reactants),
    products: side(products),
    reversible,
  });
});

test("mass action counts each molecule: 2 A -> B", async () => {
  const { summary } = await solve(network(["2 A -> B; k"], { A: 1, B: 0 }, { parameters: { k: 1.5 } }));
  expect(summary.reports).toMatchObject({
    last_A: expect.closeTo(0.25, 6),
    last_B: expect.closeTo(0.375, 6),
    total_A: expect.closeTo(1, 12),
  });
  expect(summary.reports).not.toHaveProperty("entropy");
});

test("a given rate replaces mass action", async () => {
  const { summary } = await solve(network([{ equation: "S -> 2 P", rate: "S^2*t" }], { S: 1, P: 0 }));
  expect(summary.reports.last_P).toBeCloseTo(2 / 3, 6);
});

test("an enzyme's totals are the sums that a chemist would write", () => {
  const species = ["E", "S", "ES", "P"].map((name) => ({ name, amount: sym(name) }));
  const totals = conservedTotals(species, [
    [-1, 1],
    [-1, 0],
    [1, -1],
    [0, 1],
  ]);
  expect(Object.entries(totals).map(([name, sum]) => [name, formatExpr(sum)])).toEqual([
    ["total_E", "E + ES"],
    ["total_S", "S + ES + P"],
  ]);
});

test("the totals of any network are conserved, and none is missing", () => {
  const matrices = fc.integer({ min: 1, max: 5 }).chain((reactions) =>
    fc.array(fc.array(fc.integer({ min: -2, max: 2 }), { minLength: reactions, maxLength: reactions }), {
      minLength: 1,
      maxLength: 8,
    }),
  );
  fc.assert(
    fc.property(matrices, (changes) => {
      const species = changes.map((_, index) => ({ name: `s${index}`, amount: sym(`s${index}`) }));
      const totals = Object.values(conservedTotals(species, changes));
      const reactions = changes[0].map((_, reaction) => changes.map((row) => row[reaction]));
      expect(totals).toHaveLength(species.length - eliminate(reactions).pivots.size);
      for (const change of reactions) {
        const values = Object.fromEntries(species.map(({ name }, index) => [name, change[index]]));
        for (const total of totals) expect(evaluate(total, values)).toBeCloseTo(0, 8);
      }
    }),
  );
});

test("under detailed balance the entropy falls to its value at equilibrium", async () => {
  const cycle = ["A <-> B; 2; 1", "B <-> C; 3; 1", "C <-> A; 1; k"];
  const rest = { parameters: { k: 6 }, time: { end: 4, tolerance: 1e-9 }, output: { every: 0.25 } };
  const outcome = await solve(network(cycle, { A: 9, B: 0, C: 0 }, rest));
  const entropy = column(outcome, "entropy");
  entropy.slice(1).forEach((value, index) => expect(value).toBeLessThan(entropy[index] + 1e-9));
  expect(outcome.summary.reports).toMatchObject({
    last_A: expect.closeTo(1, 4),
    last_C: expect.closeTo(6, 4),
  });
  // From (9, 0, 0) to (1, 2, 6) it falls by the relative entropy, 9 ln 9.
  expect(entropy[0] - entropy.at(-1)).toBeCloseTo(9 * Math.log(9), 5);

  const driven = await solve(network(cycle, { A: 9, B: 0, C: 0 }, { parameters: { k: 5 } }));
  expect(driven.summary.reports).not.toHaveProperty("entropy");
});

test("with diffusion, the totals are reported as integrals", async () => {
  const { summary } = await solve(`
domain: { type: box, x: [0, 2], cells: [20] }
kinetics: { type: network, reactions: [A + 2 B <-> C; 2; 1] }
species:
  A: { diffusion: 1, initial: x }
  B: { diffusion: 0.1, initial: 3 }
time: { end: 0.5 }`);
  expect(summary.reports).toMatchObject({ total_A: expect.closeTo(2, 9), total_B: expect.closeTo(6, 9) });
});

test.each([
  ["A + B = C; 1", /exactly one arrow/],
  ["A + -> C; 1", /Expected a species/],
  ["A B -> C; 1", /found "A B"/],
  ["A -> B", /one rate constant/],
  ["A <-> B; 1", /two rate constants/],
  [{ equation: "A -> B", forward: 1, rate: "A" }, /one rate constant/],
  ["A -> B; kk", /kk/],
  ["A -> x; 1", /x/],
])("refuses %j", async (reaction, message) => {
  await expect(solve(network([reaction], { A: 1 }))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
