import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  add,
  apply,
  compilePointwise,
  differentiate,
  div,
  evaluate,
  external,
  formatExpr,
} from "../src/index.js";
import { mul, num, parseFormula, sym } from "../src/index.js";
import { ELEMENTARY } from "../src/compile/elementary.js";
import { MEANING } from "../src/operations.js";

const BINARY = [
  "+",
  "-",
  "*",
  "/",
  "^",
  "<",
  "<=",
  ">",
  ">=",
  "==",
  "!=",
  "and",
  "or",
  "min",
  "max",
  "atan2",
];
const arityOf = (operation) => (operation === "if" ? 3 : BINARY.includes(operation) ? 2 : 1);
const real = fc.integer({ min: -3000, max: 3000 }).map((n) => n / 1000);
const leaf = fc.oneof(fc.constantFrom("u", "v", "p").map(sym), real.map(num));

function formulas(build) {
  return fc.letrec((tie) => ({
    formula: fc.oneof({ maxDepth: 4 }, leaf, tie("branch"), tie("branch")),
    branch: fc
      .tuple(fc.constantFrom(...build), tie("formula"), tie("formula"), tie("formula"))
      .map(([f, ...args]) => f(...args)),
  })).formula;
}

function compiled(arena, formula, us, vs, p, functions) {
  return arena.withScratch((scratch) => {
    const kernel = compilePointwise(scratch, {
      formulas: [formula],
      arrays: ["u", "v"],
      scalars: ["p"],
      functions,
    });
    const [u, v, scalars] = [us, vs, [p]].map((values) => scratch.vectorOf(values));
    const out = scratch.vectorOf([...us, 7]);
    kernel.offsets.values.set([u.offset, v.offset, out.offset]);
    kernel.run(us.length, scalars, 1);
    expect(out.values[us.length], "the entry past the end").toBe(7);
    return [...out.values.subarray(0, us.length)];
  });
}

describe("exp, ln and powers in SIMD", () => {
  const arena = Arena.create();
  const spread = (low, high) =>
    fc
      .sample(fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })), 20_001)
      .map((n) => low + ((high - low) * n) / 2 ** 30);
  const SPECIAL = [0, -0, 1, -1, 2, -2, 0.5, 3, 5e-324, 1e-310, 1e308, 710, -746, Infinity, -Infinity, NaN];

  function worstError(text, us, vs = us) {
    const formula = parseFormula(text);
    const errors = compiled(arena, formula, us, vs, 0).map((value, at) => {
      const exact = evaluate(formula, { u: us[at], v: vs[at] });
      return Object.is(value, exact)
        ? 0
        : Math.abs(value - exact) / Math.max(Number.EPSILON * Math.abs(exact), 5e-324);
    });
    return errors.reduce((a, b) => Math.max(a, b));
  }

  it.each([
    ["exp(u)", spread(-746, 709.7)],
    ["exp(u)", spread(-1, 1)],
    ["ln(u)", spread(-744, 709).map(Math.exp)],
    ["ln(u)", spread(0.5, 2)],
    ["ln(u)", spread(1 - 1e-9, 1 + 1e-9)],
    ["u^v", spread(-30, 30).map(Math.exp), spread(-8, 8).reverse()],
    ["u^v", spread(0.5, 2), spread(-8, 8).reverse()],
    ["u^v", spread(-700, 700).map(Math.exp), spread(-1.1, 1.1).reverse()],
  ])("%s is within three units in the last place (%#)", (text, us, vs) => {
    expect(worstError(text, us, vs)).toBeLessThanOrEqual(3);
  });

  it("treat zeros, negative and subnormal numbers, infinities and NaN as JavaScript does", () => {
    const [us, vs] = [SPECIAL.flatMap((u) => SPECIAL.map(() => u)), SPECIAL.flatMap(() => SPECIAL)];
    for (const text of ["exp(u)", "ln(u)", "u^v"])
      expect(worstError(text, us, vs), text).toBeLessThanOrEqual(3);
  });

  it("give a point the same value whatever lies beside it", () => {
    const [beside, , alone] = compiled(arena, parseFormula("u^v + ln(u)"), [0.3, -1, 0.3], [2.7, 2, 2.7], 0);
    expect(beside).toBe(alone);
  });
});

describe("compiled formulas", () => {
  const arena = Arena.create();

  it("agree with the plain evaluator, to the bit", () => {
    // exp, ln and powers have SIMD forms that round differently; the next tests have those.
    const any = Object.keys(MEANING)
      .filter((operation) => !(operation in ELEMENTARY))
      .map(
        (operation) =>
          (...args) =>
            apply(operation, ...args.slice(0, arityOf(operation))),
      );
    const points = fc.array(fc.tuple(real, real), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(formulas(any), points, real, (formula, values, p) => {
        const expected = values.map(([u, v]) => evaluate(formula, { u, v, p }));
        const [us, vs] = [0, 1].map((index) => values.map((pair) => pair[index]));
        expect(compiled(arena, formula, us, vs, p), formatExpr(formula)).toEqual(expected);
      }),
      { numRuns: 1000 },
    );
  });

  it.each([-7, -1, -0.5, 0.5, 2, 3, 6, 16, 2.5])("raise to the power %s", (exponent) => {
    const [value] = compiled(arena, apply("^", sym("u"), exponent), [1.3], [0], 0);
    expect(value / 1.3 ** exponent).toBeCloseTo(1, 14);
  });

  it("run on shared memory, and call plain functions", () => {
    const formula = external("f", [sym("u"), sym("p")]);
    const functions = { f: (u, p) => p * u * u };
    expect(compiled(Arena.create({ shared: true }), formula, [1, 2, 3], [0, 0, 0], 2, functions)).toEqual([
      2, 8, 18,
    ]);
    expect(evaluate(differentiate(formula, "u"), { u: 3e-9, p: 2 }, functions) / 12e-9).toBeCloseTo(1, 8);
  });
});

describe("derivatives", () => {
  function expectSlope(formula, { u, v, p }) {
    const h = 1e-4;
    const f = (shift) => evaluate(formula, { u: u + shift * h, v, p });
    const difference = (8 * (f(1) - f(-1)) - (f(2) - f(-2))) / (12 * h);
    const slope = evaluate(differentiate(formula, "u"), { u, v, p });
    expect(Math.abs(slope - difference), formatExpr(formula)).toBeLessThan(
      1e-6 * (1 + Math.abs(slope) + Math.abs(f(0))),
    );
  }

  it("agree with differences on random smooth formulas", () => {
    const positive = (a) => add(1, mul(a, a));
    const smooth = [
      ...["+", "-", "*"].map((operation) => (a, b) => apply(operation, a, b)),
      ...["sin", "cos", "tanh", "atan", "erf", "negate"].map((operation) => (a) => apply(operation, a)),
      (a, b) => div(a, positive(b)),
      (a, b) => apply("^", positive(a), apply("sin", b)),
      (a) => apply("ln", positive(a)),
    ];
    fc.assert(fc.property(formulas(smooth), fc.record({ u: real, v: real, p: real }), expectSlope), {
      numRuns: 500,
    });
  });

  it.each(Object.keys(MEANING))("are right for %s", (operation) => {
    const args = [operation === "acosh" ? "3*u + 1" : "u*u + 0.2", "2*u", "u^3"].map(parseFormula);
    expectSlope(apply(operation, ...args.slice(0, arityOf(operation))), { u: 0.4, v: 0, p: 0 });
  });

  it("can hold lagged parts fixed", () => {
    const formula = mul(apply("lagged", sym("u")), sym("u"));
    expect(evaluate(differentiate(formula, "u", { holdLagged: true }), { u: 3 })).toBe(3);
    expect(evaluate(differentiate(formula, "u"), { u: 3 })).toBe(6);
  });
});
