import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluate, formatExpr, FormulaError, isAffine, parseFormula } from "../src/index.js";

const valueOf = (text, values = { x: 3, u: 2 }) => evaluate(parseFormula(text), values);

describe("the formula language", () => {
  it.each([
    ["-x^2", -9],
    ["2^3^2", 512],
    ["2**3**2", 512],
    ["(-1)^0", 1],
    ["2^-1", 0.5],
    ["1 - 2 - 3", -4],
    ["12/x/2", 2],
    ["1 < x < 2", 0],
    ["1 < x <= 3", 1],
    ["not x > 4 and u == 2", 1],
    ["x < 0 or u != 2", 0],
    ["if(x > 0, 1, sqrt(-x))", 1],
    ["min(5, x, 4) + max(u, 1)", 5],
    ["clip(x, 0, 1)", 1],
    ["mod(-1, x)", 2],
    ["log(exp(2)) + ln(1) + log10(1000)", 5],
    ["1.5e1 + .5 + 2.", 17.5],
    ["−x × u · 2", -12],
    ["x² + u⁻¹", 9.5],
    ["u.^2 + 2.*u\u00a0+\t1e−1", 8.1],
    ["erf(0.5)", 0.5204998778130465],
    ["erf(-2.5)", -0.999593047982555],
    ["1e5*erfc(3)", 2.209049699858544],
    ["gamma(0.5)^2/pi + gamma(5)", 25],
    ["digamma(1)", -0.5772156649015329],
  ])("reads %s as %s", (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

  it.each([
    ["2u", /write 2\*u/, 1],
    ["0,5", /point, as in 0\.5/, 1],
    ["(u + 1", /never closed/, 0],
    ["u + 1)", /closes nothing/, 5],
    ["u *", /formula ends/, 3],
    ["u = 1", /write ==/, 2],
    ["|u|", /abs\(u\)/, 0],
    ["sin(1, 2)", /takes 1 argument, not 2/, 0],
    ["1 + sine(1)", /Unknown function "sine"/, 4],
    ["", /empty/, 0],
    ["1e999", /too large/, 0],
    ["(".repeat(200) + "1", /nested more than/, 100],
    ["1+".repeat(2000) + "1", /more than 2000 parts/, 2000],
  ])("refuses case %# with its place", (text, message, offset) => {
    expect(() => parseFormula(text)).toThrow(message);
    expect(() => parseFormula(text)).toThrow(expect.objectContaining({ offset }));
  });

  it("reads or refuses any text, and what it reads survives printing", () => {
    const parts = [..."ux1.2e+-*/^(),<>=² ", "sin(", "if(", " and ", "not ", "max("];
    const text = fc.array(fc.constantFrom(...parts), { maxLength: 9 }).map((list) => list.join(""));
    fc.assert(
      fc.property(text, (source) => {
        let formula;
        try {
          formula = parseFormula(source);
        } catch (error) {
          expect(error).toBeInstanceOf(FormulaError);
          return;
        }
        expect(formatExpr(parseFormula(formatExpr(formula)))).toBe(formatExpr(formula));
      }),
      { numRuns: 5000 },
    );
  });

  it.each([
    ["sin(x)*u - v/2 + if(x > 0, u, 1)", true],
    ["u*v", false],
    ["u > 0", false],
    ["if(u > 0, 1, 2)", false],
    ["1/u", false],
  ])("knows whether %s is affine", (text, affine) => {
    expect(isAffine(parseFormula(text), (name) => name === "u" || name === "v")).toBe(affine);
  });
});
