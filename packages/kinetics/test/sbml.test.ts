import { integratorsPlugin } from "@morphogen/integrators";
import { evaluate } from "@morphogen/expr";
import { expect, test } from "vitest";
import { solve } from "../../../test/support/solve.js";
import { translateSbml } from "../src/sbml/sbml.js";
import { math, node, parameter, reaction, rule, sbml, species, symbol } from "./sbml-text.js";

const TIME = symbol("time");
const quiet = { info() {}, warn() {} };

/** The values of some names at t = 1. */
async function valuesAfter(text, names, { settings = {}, time = {} } = {}) {
  const files = { resolve: (path) => path, read: async () => new TextEncoder().encode(text) };
  const report = Object.fromEntries(names.map((name) => [`last_${name}`, name]));
  const model = {
    kinetics: { type: "sbml", path: "model.xml", ...settings },
    time: { end: 1, tolerance: 1e-10, ...time },
    report,
  };
  const { summary } = await solve(model, { services: { files } });
  expect(summary.error).toBeUndefined();
  return {
    ...summary.reports,
    ...Object.fromEntries(names.map((name) => [name, summary.reports[`last_${name}`]])),
  };
}

async function expectValues(text, expected, options) {
  const names = Object.keys(expected).filter((name) => !name.startsWith("total_"));
  const near = Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 6)]);
  expect(await valuesAfter(text, names, options)).toMatchObject(Object.fromEntries(near));
}

const decay = (lists = {}, root = undefined) =>
  sbml(
    {
      Species: species("A", 'initialConcentration="1"'),
      Reactions: reaction("loss", "A", "", "A"),
      ...lists,
    },
    root,
  );

test("a rate is an amount per time, shared out over each compartment's size", async () => {
  const text = sbml({
    Compartments: ['<compartment id="cell" size="2"/>', '<compartment id="bath" size="10"/>'],
    Species: [species("A", 'initialAmount="6"'), species("B", 'initialConcentration="0.5"', "bath")],
    Parameters: parameter("k", 4),
    Reactions: reaction("leak", "A", "B", ["times", "k", "A"]),
  });
  const A = 3 * Math.exp(-2);
  await expectValues(text, { A, B: (11 - 2 * A) / 10, leak: 4 * A, total_A: 11 });
  await expectValues(text, { A: 1.5 * Math.exp(-1) }, { settings: { cell: 4 } });
});

test("a species with only substance units is an amount", async () => {
  const lists = {
    Compartments: '<compartment id="cell" size="5"/>',
    Species: species("A", 'initialConcentration="2" hasOnlySubstanceUnits="true"'),
  };
  await expectValues(decay(lists), { A: 10 / Math.E });
});

test.each([
  ["a rate rule", rule("rate", "cell", 2)],
  ["an assignment rule", rule("assignment", "cell", ["plus", 2, ["times", 2, TIME]])],
])("a compartment that grows by %s dilutes its species", async (_, Rules) => {
  const Species = [
    species("A", 'initialConcentration="1"'),
    species("B", 'initialConcentration="3" boundaryCondition="true"'),
  ];
  await expectValues(decay({ Compartments: '<compartment id="cell" size="2"/>', Species, Rules }), {
    A: 0.5 / Math.SQRT2,
    B: 1.5,
  });
});

test("local parameters hide global ones, and boundary species stay fixed", async () => {
  const locals = '<listOfLocalParameters><localParameter id="k" value="3"/></listOfLocalParameters>';
  const text = sbml({
    Species: [
      species("S", 'initialConcentration="2" boundaryCondition="true"'),
      species("A", 'initialConcentration="0"'),
    ],
    Parameters: parameter("k", 100),
    Reactions: [
      reaction("first", "S", "A", ["times", "k", "S"], { locals }),
      reaction("second", "", "A", "k"),
    ],
  });
  await expectValues(text, { A: 106 });
  await expectValues(text, { A: 135 }, { settings: { first_k: 7, S: 5 } });
});

test("functions, initial assignments and rules work together, in any order", async () => {
  const lambda = `<lambda><bvar><ci>a</ci></bvar><bvar><ci>b</ci></bvar>${node(["minus", "a", "b"])}</lambda>`;
  const assign = (id, tree) => `<initialAssignment symbol="${id}">${math(tree)}</initialAssignment>`;
  const text = sbml({
    FunctionDefinitions: `<functionDefinition id="less">${math(lambda)}</functionDefinition>`,
    Parameters: [
      parameter("a", 1),
      parameter("b", 5),
      '<parameter id="p"/>',
      '<parameter id="q"/>',
      '<parameter id="twice"/>',
    ],
    InitialAssignments: [assign("q", "twice"), assign("p", ["<ci>less</ci>", "b", "a"])],
    Rules: [rule("rate", "p", "q"), rule("assignment", "twice", ["times", 2, "p"])],
  });
  await expectValues(text, { p: 12, twice: 24 });
});

test("stoichiometry may be a formula, be assigned, or be converted", async () => {
  const made = (reference, lists = {}, attributes = "") =>
    sbml({
      Species: species("A", `initialAmount="0" ${attributes}`),
      Parameters: parameter("f", 3),
      Reactions: reaction("r", "", reference, 1),
      ...lists,
    });
  await expectValues(
    made(
      `<speciesReference species="A"><stoichiometryMath>${math("f")}</stoichiometryMath></speciesReference>`,
    ),
    { A: 3 },
  );
  await expectValues(
    made('<speciesReference species="A" id="n"/>', { Rules: rule("assignment", "n", TIME) }),
    { A: 0.5 },
  );
  await expectValues(made('<speciesReference species="A" stoichiometry="2"/>', {}, 'conversionFactor="f"'), {
    A: 6,
  });
});

test("identifiers such as t, x and pi mean what the file says", async () => {
  const text = sbml({
    Species: species("x", 'initialConcentration="0"'),
    Parameters: ["t", "pi", "x_", "exp", "constructor", "and", "if"].map((id) => parameter(id, 2)),
    Reactions: reaction("y", "", "x", [
      "times",
      "t",
      "pi",
      "x_",
      "exp",
      "constructor",
      "and",
      "if",
      "<pi/>",
      TIME,
    ]),
  });
  await expectValues(text, { x__: 64 * Math.PI });
});

// An SBML file states no split, which "linearly-implicit" needs.
test.each(
  integratorsPlugin.integrators.map(({ name }) => name).filter((name) => name !== "linearly-implicit"),
)("piecewise runs with %s", async (integrator) => {
  const pieces = `<piecewise><piece>${node(1)}${node(["gt", "A", 0.5])}</piece><otherwise>${node(["times", 2, "A"])}</otherwise></piecewise>`;
  const time = { integrator, step: 1e-3, tolerance: undefined };
  const { A } = await valuesAfter(decay({ Reactions: reaction("loss", "A", "", pieces) }), ["A"], { time });
  expect(A).toBeCloseTo(0.5 / Math.E, 3);
});

test.each([
  [["log", 1000], 3],
  [["log", "<logbase><cn>2</cn></logbase>", 8], 3],
  [["root", 9], 3],
  [["root", "<degree><cn>4</cn></degree>", 81], 3],
  [["factorial", 4], 24],
  [["quotient", -7, 2], -3],
  [["rem", -7, 2], -1],
  [["lt", 1, 2, 2], 0],
  [["xor", "<true/>", "<true/>", "<true/>"], 1],
  [["arcsec", 2], Math.PI / 3],
  [["minus", ["plus"]], 0],
  ['<cn type="e-notation"> 2.5 <sep/> -2 </cn>', 0.025],
  ['<cn type="rational">1<sep/>4</cn>', 0.25],
])("MathML %j is %f", (tree, value) => {
  const { rates } = translateSbml(
    sbml({ Parameters: parameter("p", 0), Rules: rule("rate", "p", tree) }),
    "model.xml",
    quiet,
  );
  expect(evaluate(rates.p, {})).toBeCloseTo(value, 10);
});

const withRate = (tree, options) => decay({ Reactions: reaction("loss", "A", "", tree, options) });

test.each([
  [/events are not supported/, 6, decay({ Events: "<event/>" })],
  [/constraints are not supported/, 6, decay({ Constraints: "<constraint/>" })],
  [/algebraic rules are not supported/, 6, decay({ Rules: `<algebraicRule>${math("A")}</algebraicRule>` })],
  [/"delay" is not supported/, 5, withRate([symbol("delay"), "A", 1])],
  [/"rateOf" is not supported/, 5, withRate([symbol("rateOf"), "A"])],
  [/fast reactions are not supported/, 5, withRate("A", { attributes: 'fast="true"' })],
  [/package "comp" is not supported/, 2, decay({}, 'level="3" version="1" comp:required="true"')],
  [/level 1 is not supported/, 2, decay({}, 'level="1" version="2"')],
  [/no symbol "cel".*cell/, 5, withRate("cel")],
  [/<laplacian> is not part of SBML/, 5, withRate(["laplacian", "A"])],
  [/"loss" depends on itself/, 5, withRate("loss")],
  [/no <kineticLaw>/, 5, decay({ Reactions: '<reaction id="loss"/>' })],
  [/"A" has no value/, 4, decay({ Species: species("A", "") })],
  [/"0,5" is not a number/, 4, decay({ Species: species("A", 'initialAmount="0,5"') })],
  [/Make it a boundary species/, 5, decay({ Rules: rule("rate", "A", 1) })],
  [/not well-formed/, 4, decay().replace("</listOfSpecies>", "</listOfSpecie>")],
  [/not an SBML file/, 1, "<html></html>"],
  [/XML entities/, undefined, `<!DOCTYPE sbml [<!ENTITY a "b">]><sbml/>`],
])("refuses with %s at line %s", (message, line, text) => {
  const place = { file: "model.xml", ...(line && { line }) };
  expect(() => translateSbml(text, "model.xml", quiet)).toThrow(
    expect.objectContaining({
      name: "InputError",
      message: expect.stringMatching(message),
      details: { place: expect.objectContaining(place) },
    }),
  );
});
