// Files as people save them: each gives the clean file's result, or a message with the cause and the cure.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatError } from "@morphogen/core";
import { describe, expect, it } from "vitest";
import { check, run } from "../packages/cli/src/library.js";
import { npy, photograph, png } from "../packages/io/test/picture-files.js";
import { workbook } from "../packages/io/test/workbook.js";
import { parameter, reaction, sbml, species } from "../packages/kinetics/test/sbml-text.js";
import { fixture } from "../packages/mesh/test/support.js";
import { refusalOf, reportsOf } from "./support/solve.js";
import { scratchFolder } from "./support/tools.js";

const SAVED_AS = {
  "a byte-order mark and Windows line ends": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 and old Mac line ends": (text) =>
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r")}`, "utf16le").swap16(),
};
const TIME = { end: 1, step: 1 };
const SQUARE = { type: "box", x: [0, 3], y: [0, 2], cells: [3, 2] };
const onMesh = (path) => ({
  domain: { type: "file", path },
  species: { u: { initial: "x" } },
  time: TIME,
  report: { r: "integral(u)" },
});
const fromField = (file) => ({
  domain: SQUARE,
  species: { u: { initial: { file } } },
  time: TIME,
  report: { r: "integral(x*y*u)" },
});
const SPHERE = Array.from({ length: 60 }, (_, i) => {
  const z = 1 - (2 * i + 1) / 60;
  return [Math.cos(2.4 * i), Math.sin(2.4 * i)].map((c) => c * Math.sqrt(1 - z * z)).concat(z);
});
const DECAY = sbml({
  Species: species("A", 'name="Größe" initialConcentration="1"'),
  Parameters: parameter("k", 0.5),
  Reactions: reaction("decay", "A", "", ["times", "k", "A"]),
});
const fromSbml = (path) => ({ kinetics: { type: "sbml", path }, time: TIME, report: { r: "A" } });
const fitting = (data) => ({
  parameters: { k: 1 },
  species: { u: { reaction: "k" } },
  time: TIME,
  study: {
    type: "fit",
    unknowns: { k: { min: 0, max: 5 } },
    cost: [{ type: "series", data, time: "t", observe: { Größe: "u" } }],
  },
  report: { r: "k" },
});

/** Runs a model file that names `path`, beside a file `name` with these contents. */
async function summaryWith(model, name, contents, path = name) {
  const folder = scratchFolder({
    "mes modèles/m.json": JSON.stringify(model(path)),
    [`mes modèles/${name}`]: contents,
  });
  const { summary } = await run(join(folder, "mes modèles", "m.json"), { threads: 1 });
  return summary;
}

describe("a file gives the same result however it is saved and named", () => {
  const meshes = ["plate-22.msh", "plate-41.msh", "cube.obj", "cube.off", "cube.ply", "cube.stl", "cube.vtu"];
  it.each([
    ...meshes.map((name) => [name, fixture(name).toString(), onMesh]),
    ["points.xyz", SPHERE.map((point) => `${point.join(" ")}\n`).join(""), onMesh],
    ["decay.xml", DECAY, fromSbml],
    ["matrix.csv", "1,2,3\n4,5,6\n", fromField],
    ["table.csv", "x,y,Größe\n0,0,1\n3,2,2\n", fromField],
    ["series.csv", "t,Größe\n0,0\n1,2\n", fitting],
  ])("%s", async (name, text, model) => {
    const { reports } = await summaryWith(model, name, text);
    expect(reports.r).toBeTypeOf("number");
    for (const [how, save] of Object.entries(SAVED_AS))
      expect((await summaryWith(model, `à part/${name.toUpperCase()}`, save(text))).reports, how).toEqual(
        reports,
      );
  });

  it.each([
    ["A B.PNG", png(1, 1, [255])],
    ["É.JPEG", photograph(8, 8, 255)],
    ["É.NPY", npy([1, 1], [1])],
  ])("%s", async (name, bytes) =>
    expect((await summaryWith(fromField, name, bytes)).reports.r).toBeCloseTo(9),
  );

  it.each([
    ["a table", fromField, "t.csv", "x;y;Größe\n0;0;1\n", 9],
    ["SBML that declares it", fromSbml, "d.xml", DECAY.replace("UTF-8", "windows-1252"), Math.exp(-0.5)],
  ])("Windows-1252 in %s", async (_, model, name, text, value) =>
    expect((await summaryWith(model, name, Buffer.from(text, "latin1"))).reports.r).toBeCloseTo(value, 2),
  );

  it.each([
    ["data/a.csv", "data\\a.csv"],
    ["donne\u0301es/e\u0301.csv", "données/é.csv"],
    ["at 9\u202fAM.csv", "at 9\u202fAM.csv"],
  ])("%s, written as %s", async (name, path) =>
    expect((await summaryWith(fromField, name, "1,1\n1,1\n", path)).reports.r).toBeCloseTo(9),
  );

  it.each(Object.entries(SAVED_AS))("a model and its plugin with %s", async (_, save) => {
    const plugin =
      'export default {\n name: "p", kinetics: [{ name: "fill", description: "d", species: ["u"], rates: { u: "2" } }] };\n';
    const model =
      "title: Größe\nplugins: [./à moi/P.MJS]\nkinetics: fill\nspecies:\n  u:\ntime: { end: 1 }\nreport:\n  r: u\n";
    const folder = scratchFolder({ "M É.YAML": save(model), "à moi/P.MJS": save(plugin) });
    const out = join(folder, "mes résultats");
    const { summary } = await run(join(folder, "M É.YAML"), {
      out,
      threads: 1,
      set: { "output.formats": [] },
    });
    expect(summary).toMatchObject({ title: "Größe", reports: { r: expect.closeTo(2, 9) } });
    expect(existsSync(join(out, "summary.json"))).toBe(true);
  });
});

describe("a gap in a file is never passed over in silence", () => {
  it.each([
    ["an empty last column", fromField, "m.csv", "1,2,\n4,5,\n", /m.csv:1: Every row ends in an empty cell/],
    [
      "a stray vertex that makes the rest look flat",
      onMesh,
      "s.obj",
      "v 0 0 0\nv 0 1 0\nv 0 0 1\nv 1e13 0 0\nf 1 2 3\nf 1 2 4\n",
      /s.obj:5.*size zero/,
    ],
    [
      "an empty last column between tabs",
      fromField,
      "m.tsv",
      "1\t2\t\n4\t5\t\n",
      /Every row ends in an empty cell/,
    ],
    ["two columns of one name", fromField, "m.csv", "x,y,u,u\n0,0,1,2\n", /Two columns are called "u"/],
    [
      "a spreadsheet's error among points",
      onMesh,
      "p.csv",
      `#DIV/0!,0,1\n${SPHERE.join("\n")}`,
      /p.csv:1.*found "#DIV\/0!"/,
    ],
    [
      "a workbook of the old kind",
      fitting,
      "d.xls",
      Buffer.from("\xd0\xcf\x11\xe0", "latin1"),
      /such as .xls/,
    ],
  ])("%s is refused", async (_, model, name, text, message) =>
    expect(await summaryWith(model, name, text).catch(formatError)).toMatch(message),
  );

  it.each([
    ["1,2,3,\n4,5,6,\n", /Every row ends in an empty cell, which is left out: 2 rows of 3/],
    ["1,2,3\n,,\n4,5,6\n", /m.csv:3: An empty row comes before this one/],
  ])("%j, which fits the cells without its gaps, gives a warning", async (text, warning) => {
    const { reports, warnings } = await summaryWith(fromField, "m.csv", text);
    expect([reports.r, warnings]).toEqual([expect.closeTo(42.25, 9), [expect.stringMatching(warning)]]);
  });
});

describe("a newcomer with a mesh and a spreadsheet", () => {
  it.each([
    [
      "m.xlsx",
      workbook([
        [1, 2, 3],
        [4, 5, 6],
      ]),
      42.25,
    ],
    ["t.XLSX", workbook([["A title"], ["X (µm)", "Y (µm)", "Ca (µM)"], [0, 0, 2], [3, 2, 2]]), 18],
  ])("starts from %s", async (name, bytes, value) =>
    expect(await summaryWith(fromField, name, bytes)).toMatchObject({
      reports: { r: expect.closeTo(value, 9) },
      warnings: [],
    }),
  );

  it("is warned of positions in another unit", async () =>
    expect((await summaryWith(fromField, "t.csv", "x,y,u\n0,0,1\n3000,2000,2\n")).warnings).toEqual([
      expect.stringMatching(/x runs from 0 to 3000, but in the domain from 0 to 3/),
    ]));

  const model = {
    domain: { ...SQUARE, regions: { "Outer half": "y > 1" } },
    species: { u: { diffusion: 1, initial: 1 } },
    time: TIME,
  };
  it("reports on a region with a space in its name", async () =>
    expect((await reportsOf({ ...model, report: { r: "integral(u, Outer_half)" } })).r).toBeCloseTo(3, 9));

  it.each([
    ["report.r", "mean(u, Outer half)", /it is Outer_half/],
    ["report.r", "max(u)", /maximum\(u\)/],
    ["report.r", "sum(u)", /integral\(u\)/],
    ["domain", "cell.msh", /type: file, path: cell.msh/],
    ["domain", { type: "file", file: "cell.msh" }, /Did you mean "path"/],
    ["time.dt", 0.1, /Did you mean "step"/],
    ["species", [{ name: "u" }], /without a dash/],
    ["species.u.D", 1, /Did you mean "diffusion"/],
    ["species.u.initial", "start.csv", /\{ file: name.csv \}/],
    ["species.u.reaction", "u -> 0", /kinetics network/],
    ["species.u.boundary", "no-flux", /Did you mean "closed"/],
    ["species.u.boundary.left", 1, /\{ value: 1 \}/],
    ["species.u.boundary.left", { dirichlet: 1 }, /Did you mean "value"/],
  ])("is told what to write for %s: %j", async (key, value, message) =>
    expect(await refusalOf(model, { set: { [key]: value } })).toMatch(message),
  );
});

const reporting = (formula) =>
  `parameters: { μ: 2 }\nspecies:\n  u: { initial: 3 }\ntime: { end: 1, step: 1 }\nreport:\n  r: ${formula}\n`;

describe("formulas from papers and other languages", () => {
  it.each([
    ["u² − 2·u × 1×10⁻¹", 8.4],
    ["u.^2 ./ 2", 4.5],
    ["u\u00a0‐\t1 ∙ 2\u200e", 1],
    ["1e-3", 0.001],
    ['"1e−3"', 0.001],
    ["010", 10],
  ])("%s is %d", async (formula, value) =>
    expect((await reportsOf(reporting(formula))).r).toBeCloseTo(value, 12),
  );

  it.each([
    ["u(1-u)", /write u\*\(…\)/],
    ["(u)(1-u)", /write \(…\)\*\(…\)/],
    ["0,5", /as in 0.5/],
    ["1,000", /as in 1.000, and thousands without a mark, as in 1000/],
    ["1_000", /no mark for thousands/],
    ["1 000", /no mark for thousands/],
    ["1d-3", /exponent with e/],
    ["5 µm", /no units/],
    ["sin u", /write sin\(u\)/],
    ["sin²(u)", /sin\(u\)\^2/],
    ["sin^2(u)", /sin\(u\)\^2/],
    ["“u*2”", /Remove the quotes/],
    ["\\frac{u}{2}", /not LaTeX/],
    ["∇²u", /as diffusion: D/],
    ["heaviside(u)", /write \(u > 0\)/],
    ["rand()", /Did you mean "random"/],
    ["µ", /Did you mean "μ"\? It looks alike/],
    ["u＋1", /U\+FF0B/],
    ["- u", /minus without a space/],
    ["|u|", /abs\(u\)/],
    ["[u + 1]*2", /round brackets/],
  ])("%s is refused", async (formula, message) =>
    expect(await refusalOf(reporting(formula))).toMatch(message),
  );
});

describe("YAML's own habits", () => {
  it.each([
    [
      "no, on and null are names",
      "parameters: { no: 1, on: 2, null: 4 }\nspecies:\n  u: { initial: no + on + null }\n",
    ],
    [
      "a file that declares YAML 1.1",
      "%YAML 1.1\n---\nparameters: { n: 010 }\nspecies:\n  u: { initial: n - 3 }\n",
    ],
    ["no-break and other spaces indent", "species:\n\u00a0\u2003u:\n\u200b    initial: 7\n"],
    ["merged keys", "species:\n  v: &same { initial: 7 }\n  u: { <<: *same }\n"],
  ])("%s", async (_, text) =>
    expect(await reportsOf(`${text}time: { end: 1, step: 1 }\nreport: { r: u }\n`)).toEqual({ r: 7 }),
  );

  it.each([
    ["study: { type: sweep, over: { a: [0,1, 0,2] } }", /1:35: 0,1 could be one number or two/],
    ["domain: { x: [0,05] }", /as in 0.05/],
    ["species:\n  u: {}\nspecies:\n  v: {}", /3:1: The key "species" is given twice/],
    ["species: { u: { initial:3 } }", /space after the colon/],
    ["parameters:\n  a = 3", /key: value/],
    ["species: { u: { uniform: yes } }", /true or false/],
    ['species: { u: { initial: { file: "C:\\data\\u.png" } } }', /Write a path with \//],
    ['{ // a note\n "species": {} }', /starts with #/],
    ["```yaml\nspecies: {}\n```", /Remove the lines of ```/],
    ["{\\rtf1\\ansi {\\fonttbl} species:\\\n}", /rich text/],
  ])("%j is refused", async (text, message) => expect(await refusalOf(text)).toMatch(message));

  it("a list without any spaces is a list", async () =>
    expect(
      (
        await reportsOf(
          "domain: {type: box, x: [0,5], cells: [2]}\nspecies: {u: {initial: 1}}\ntime: {end: 1}\nreport: {r: integral(u)}",
        )
      ).r,
    ).toBeCloseTo(5));
});

it("a setting that adds a name which nothing uses gives a warning", async () => {
  const model = { parameters: { Du: 1 }, species: { u: { reaction: "-Du*u" } }, time: TIME };
  const warningsOf = async (set) => (await check(model, { set })).warnings;
  expect(await warningsOf({ "parameters.du": 2 })).toEqual([
    expect.stringMatching(/new parameter.*Did you mean "Du"/),
  ]);
  expect(await warningsOf({ "species.U.initial": 2 })).toEqual([
    expect.stringMatching(/new species.*Did you mean "u"/),
  ]);
  expect(await warningsOf({ "parameters.Du": 2, "parameters.a": 1, "species.u.initial": "a" })).toEqual([]);
});

describe("a journal to merge", () => {
  const stored = (name) => join(import.meta.dirname, "fixtures", "format-1", name);
  const journal = readFileSync(stored("sweep/journal.jsonl"), "utf8");
  const merging = (text) =>
    run(stored("sweep.yaml"), { threads: 1, merge: [scratchFolder({ "journal.jsonl": text })] });

  it.each([
    ["blank lines", `${journal.replace("\n", "\n \n")}\n\n`],
    ["no last line end", journal.trimEnd()],
    ["UTF-16", SAVED_AS["UTF-16"](journal)],
  ])("may have %s", async (_, text) =>
    expect((await merging(text)).summary.results).toMatchObject({ finished: 3, ranNow: 1 }),
  );

  it.each([
    [`${journal}null\n`, /damaged at the line that starts null/],
    [journal.replace('"status":"ok",', ""), /damaged at the line/],
    [`${journal}{"id"\n`, /journal.jsonl:4: This journal is damaged/],
    ["", /damaged, or is another kind of file/],
  ])("is refused when damaged (%#)", async (text, message) =>
    expect(await merging(text).catch(formatError)).toMatch(message),
  );
});
