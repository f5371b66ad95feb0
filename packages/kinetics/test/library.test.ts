import { add, differentiate, evaluate, mul, parseFormula, sym } from "@morphogen/expr";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve } from "../../../test/support/solve.js";
import { library } from "../src/library/index.js";

const parse = (formula) => parseFormula(String(formula));
const named = (name) => library.find((kinetics) => kinetics.name === name);

/** Derived parameters are listed after those that they use. */
function valuesAt({ parameters }, state, changes = {}) {
  const values = { ...state };
  for (const [name, formula] of Object.entries({ ...parameters, ...changes }))
    values[name] = evaluate(parse(formula), values);
  return values;
}

const ratesAt = (kinetics, state, changes) =>
  kinetics.species.map((name) => evaluate(parse(kinetics.rates[name]), valuesAt(kinetics, state, changes)));

const ivlevPrey = Math.log(3) / 5;

test.each([
  ["schnakenberg", 1, 0.9],
  ["gray-scott", 1, 0],
  ["brusselator", 1, 3],
  ["gierer-meinhardt", 40.0004, 40.0004 ** 2 * 1e-5],
  ["fitzhugh-nagumo", 0, 0],
  ["dib", 0, 0.5],
  ["dib", 0, 0.2, { C: 12, alpha: 0.2 }],
  ["holling", 6 / 35, 116 / 245],
  ["ivlev", ivlevPrey, 1.5 * ivlevPrey * (1 - ivlevPrey)],
  ["turing", 0, 0],
  ["rop", 0.16, 15 / 13],
  ["fisher-kpp", 2, 0, { K: 2 }],
  ["allen-cahn", -1, 0],
  ["lotka-volterra", 3, 1.5],
  ["oregonator", ...Array(2).fill((-0.402 + Math.sqrt(0.402 ** 2 + 4 * 0.0048)) / 2)],
])("%s is at rest at (%f, %f)", (name, u, v, changes = {}) => {
  for (const rate of ratesAt(named(name), { u, v }, changes)) expect(rate).toBeCloseTo(0, 10);
});

test.each([
  ["dib", { u: 0, v: 0.5 }, [1, 20], 1.1009],
  ["turing", { u: 0, v: 0 }, [0.516, 1], 0.01318],
])("the fastest Turing mode of %s grows at the published rate", (name, state, [du, dv], expected) => {
  const kinetics = named(name);
  const slope = (row, column) =>
    evaluate(differentiate(parse(kinetics.rates[row]), column), valuesAt(kinetics, state));
  const growth = (k2) => {
    const [a, d] = [slope("u", "u") - du * k2, slope("v", "v") - dv * k2];
    return (a + d) / 2 + Math.sqrt(Math.max(0, (a - d) ** 2 / 4 + slope("u", "v") * slope("v", "u")));
  };
  const fastest = Math.max(...Array.from({ length: 500 }, (_, step) => growth(0.3 * 1.005 ** step)));
  expect(fastest / expected).toBeCloseTo(1, 3);
});

test.each([
  ["brusselator", 40],
  ["holling", 400],
  ["lotka-volterra", 20],
  ["oregonator", 20],
])("with its defaults %s goes on oscillating", async (kinetics, end) => {
  const species = { u: { initial: 0.3 }, v: { initial: 0.3 } };
  const { series } = await solve({ kinetics, species, time: { end }, report: { level: "u" } });
  const late = series.rows.filter(([t]) => t > end / 2).map(([, level]) => level);
  expect(Math.max(...late)).toBeGreaterThan(3 * Math.min(...late));
});

test("the two forms of the ROP kinetics are one model", () => {
  const { k1, b, c, r, k20 } = named("rop").parameters;
  const units = [(k1 * (c + r)) / (k20 * b), b / k1];
  const physical = ratesAt(named("rop"), { u: 0.7 * units[0], v: 1.3 * units[1] }, { g: 0.4 });
  const scaled = ratesAt(named("rop-scaled"), { u: 0.7, v: 1.3 }, { g: 0.4 });
  scaled.forEach((rate, index) => expect(rate).toBeCloseTo(physical[index] / units[index] / (c + r), 10));
});

describe.each(library.filter(({ split }) => split))("$name", (kinetics) => {
  test("its split adds up to its rates, also below zero", () => {
    const value = fc.double({ min: -2, max: 5, noNaN: true });
    const { matrix, rest = {} } = kinetics.split;
    fc.assert(
      fc.property(fc.record({ u: value, v: value }), (state) => {
        kinetics.species.forEach((row, index) => {
          const terms = Object.entries(matrix[row]).map(([column, entry]) => mul(parse(entry), sym(column)));
          const sum = evaluate(add(...terms, parse(rest[row] ?? 0)), valuesAt(kinetics, state));
          expect(sum).toBeCloseTo(ratesAt(kinetics, state)[index], 8);
        });
      }),
    );
  });
});

test.each(library.filter(({ positive }) => positive))(
  "$name never drains a species that is absent",
  (kinetics) => {
    fc.assert(
      fc.property(fc.double({ min: 1e-6, max: 50, noNaN: true }), (other) =>
        kinetics.species.every(
          (name, index) => ratesAt(kinetics, { u: other, v: other, [name]: 0 })[index] >= 0,
        ),
      ),
    );
  },
);
