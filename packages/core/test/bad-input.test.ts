import { describe, expect, it } from "vitest";
import { refusalOf, solve } from "../../../test/support/solve.js";
import { decodeText } from "../src/index.js";

const LINE = "domain: { type: box, x: [0, 1], cells: [8] }\n";
const SQUARE = "domain: { type: box, x: [0, 1], y: [0, 1], cells: [4, 4] }\n";
const TIME = "time: { end: 1 }\n";
const species = (keys) => `species:\n  u: { ${keys} }\n`;
const PLAIN = LINE + species("diffusion: 1") + TIME;

describe("a refusal gives the file, line, column and cure", () => {
  it.each([
    [
      "a top-level key",
      LINE + "spesies: {}\n",
      'm.yaml:2:1: spesies: Unknown key "spesies". Did you mean "species"?',
    ],
    [
      "a species' key",
      LINE + species("difusion: 1"),
      'm.yaml:3:8: species.u.difusion: Unknown key "difusion". Did you mean "diffusion"?',
    ],
    [
      "a domain's key",
      "domain: { type: box, x: [0, 1], cell: 4 }\n" + species(""),
      /1:33: domain.cell: .*Did you mean "cells"/,
    ],
    [
      "a key that all domains have",
      "domain: { type: box, x: [0, 1], cells: 4, region: {} }\n" + species(""),
      /Did you mean "regions"/,
    ],
    [
      "a name in a formula",
      "parameters: { rate: 1 }\n" + species("reaction: 1 - rte*u"),
      /3:22: species.u.reaction: Unknown name "rte". Did you mean "rate"/,
    ],
    [
      "a name in a quoted formula",
      species('reaction: "sine(u)"'),
      /2:19: .*Unknown function "sine". Did you mean "sin"/,
    ],
    ["a formula that does not parse", species("reaction: 2u"), /2:19: .*write 2\*u/],
    [
      "a region",
      LINE + species("diffusion: 1, boundary: { lfet: { value: 1 } }"),
      /3:34: .*Unknown region "lfet". Did you mean "left"/,
    ],
    ["a region in a report", PLAIN + "report:\n  a: integral(u, rigth)\n", /6:18: .*Did you mean "right"/],
    [
      "a condition",
      LINE + species("diffusion: 1, boundary: { valeu: 1 }"),
      /Unknown key "valeu". Did you mean "value"/,
    ],
    ["a condition's name", LINE + species("diffusion: 1, boundary: outflwo"), /Did you mean "outflow"/],
    [
      "two conditions at once",
      LINE + species("diffusion: 1, boundary: { value: 1, influx: 2 }"),
      /exactly one of/,
    ],
    [
      "a kinetics",
      "kinetics: schnackenberg\n",
      /1:11: kinetics: Unknown kinetics .* Did you mean "schnakenberg"/,
    ],
    ["a kinetics' parameter", "kinetics: { type: schnakenberg, gama: 1 }\n", /1:33: .*Did you mean "gamma"/],
    [
      "a kinetics on other species",
      "kinetics: schnakenberg\nspecies: { A: {}, B: {} }\n",
      /acts on u, v.*species: \{ u: A \}/,
    ],
    [
      "an integrator",
      species("") + "time: { end: 1, integrator: rk5 }\n",
      /3:29: .*Unknown integrator "rk5"/,
    ],
    [
      "an option of a scheme",
      PLAIN + "discretisation: { type: fem, mass: lumpd }\n",
      /Did you mean "lumped"/,
    ],
    ["a format", PLAIN + "output: { formats: [pgn] }\n", /Did you mean "png"/],
    [
      "an expectation",
      PLAIN + "report: { mass: integral(u) }\nexpect: { mas: [0, 1] }\n",
      /6:11: .*Did you mean "mass"/,
    ],
    ["a missing key", species("") + "time: { step: 1 }\n", /3:1: time.end: The key "end" is missing/],
    [
      "a step that is not positive",
      species("") + "time: { end: 1, step: -1/2 }\n",
      /Expected more than 0, but found -0.5/,
    ],
    ["an end before the start", species("") + "time: { start: 2, end: 1 }\n", /must come after the start/],
    [
      "a negative diffusivity",
      LINE + species("diffusion: -1") + TIME,
      /3:19: species.u.diffusion: The diffusivity of u is negative/,
    ],
    [
      "one that is negative in places",
      LINE + species("diffusion: x - 0.2") + TIME,
      /diffusivity of u .*negative/,
    ],
    [
      "one that is negative, under fem",
      LINE + species("diffusion: x - 0.2") + "discretisation: fem\n",
      /diffusivity of u is negative/,
    ],
    [
      "an indefinite matrix",
      SQUARE + species("diffusion: [[1, 2], [2, 1]]") + TIME,
      /positive semi-definite/,
    ],
    ["a velocity of the wrong length", SQUARE + species("velocity: [1]") + TIME, /one entry for each axis/],
    [
      "an axis that is not there",
      LINE + species("initial: y") + TIME,
      /coordinate y, but the domain has only x/,
    ],
    [
      "initial data that are not finite",
      LINE + species("initial: ln(x - 0.5)") + TIME,
      /initial value of u is not finite/,
    ],
    ["initial data that name a species", species("initial: u"), /cannot depend on u/],
    ["a reserved name", "parameters: { t: 1 }\n" + species(""), /"t" is reserved/],
    ["a name used twice", "parameters: { u: 1 }\n" + species(""), /both a parameter and a species/],
    ["a name that no formula could use", "species: { ../x: {} }\n", /could not use the name/],
    ["a circle of parameters", "parameters: { a: b, b: 2*a }\n" + species(""), /a → b → a/],
    [
      "a fault in an unused definition",
      "define: { f: 1 + q }\n" + species(""),
      /1:18: define.f: Unknown name "q"/,
    ],
    [
      "a parameter called like a function",
      "parameters: { gamma: 2 }\n" + species("reaction: gamma(1 - u)"),
      /write gamma\*\(…\)/,
    ],
    ["a field as a report", PLAIN + "report: { a: u }\n", /Use integral\(u\)/],
    ["a report's function in a term", LINE + species("reaction: mean(u)") + TIME, /uniform: true/],
    ["a point outside", PLAIN + "report:\n  a: at(u, 7)\n", /report.a: /],
    [
      "a second derivative",
      LINE + "species:\n  u:\n    reaction: diff(diff(u, x), x)\n",
      /first derivatives in space only/,
    ],
    [
      "a formula cut at its comma",
      PLAIN + "report: { centre: at(u, 0.5) }\n",
      /5:19: .*Quote the formula, or give it its own line/,
    ],
    ["a decimal comma", species("initial: 0,5"), /2:17: Write decimals with a point, as in 0.5/],
    ["a tab", "species:\n\tu: {}\n", /2:1: .*Indent with spaces/],
    ["a repeated key", species("initial: 1, initial: 2"), /2:20: .*unique/],
    ["an alias that holds itself", "species: &a { u: *a }\n", /circular/],
    ["an empty file", "", /A model file is a mapping/],
    ["a newer format", "format: 2\n", /format 2.*newer/],
    ["too many frames", PLAIN + "output: { every: 1e-9 }\n", /more than 1000000 frames/],
    ["a wall without a domain", species("boundary: { value: 1 }"), /needs a domain/],
  ])("%s", async (_, text, message) => expect(await refusalOf(text, { file: "m.yaml" })).toMatch(message));

  it("a term that the scheme does not treat, by name", async () => {
    const picky = {
      name: "picky",
      description: "Diffusion only",
      treats: ["diffusion"],
      discretise: () => expect.fail(),
    };
    const text = LINE + species("diffusion: 1, velocity: [1]") + "discretisation: picky\n";
    expect(await refusalOf(text, { plugins: [{ name: "mine", discretisations: [picky] }] })).toMatch(
      /3:22: .*"picky" cannot treat convection: that is not built. Try "grid"/,
    );
  });

  it("a key that was set from outside", async () => {
    expect(await refusalOf(PLAIN, { set: { "time.ned": 1 } })).toMatch(
      /^--set: time.ned: .*Did you mean "end"/,
    );
  });

  it("definitions that expand without bound", async () => {
    const define = Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => [`f${i + 1}(s)`, `f${i}(s) + f${i}(2*s)`]),
    );
    expect(
      await refusalOf({ define: { "f0(s)": "s", ...define }, species: { u: { reaction: "f40(u)" } } }),
    ).toMatch(/too large a formula/);
  });
});

it("bad input never opens the result folder", async () => {
  await expect(
    solve(LINE + species("diffusion: -1") + TIME, { folder: () => expect.fail("opened") }),
  ).rejects.toThrow(/negative/);
});

it("text is decoded from UTF-8 and UTF-16, and a code page is refused", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  for (const bytes of [
    Buffer.from("\ufeffa: α\r\n"),
    utf16("\ufeffa: α\r"),
    utf16("a: α\n"),
    utf16("\ufeffa: α\n").swap16(),
  ]) {
    expect(decodeText(bytes, "f")).toBe("a: α\n");
  }
  expect(() => decodeText(Buffer.from("a\nb: é\n", "latin1"), "f")).toThrow(
    expect.objectContaining({ details: { place: { file: "f", line: 2, column: 4 } } }),
  );
});
