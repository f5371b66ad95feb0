// Each model here would take hours or gigabytes if it were not refused from its counts alone.
import { randomBytes } from "node:crypto";
import { truncateSync } from "node:fs";
import { expect, it } from "vitest";
import { claiming, npy, png } from "../packages/io/test/picture-files.js";
import { workbook } from "../packages/io/test/workbook.js";
import { math, reaction, sbml, species } from "../packages/kinetics/test/sbml-text.js";
import { fixture } from "../packages/mesh/test/support.js";
import { fileWith } from "./support/data-files.js";
import { refusalOf, reportsOf } from "./support/solve.js";

const PLAIN = { species: { u: { diffusion: 1 } }, time: { end: 1 } };
const box = (...cells) => ({
  type: "box",
  ...Object.fromEntries(cells.map((_, axis) => ["xyz"[axis], [0, 1]])),
  cells,
});
const named = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, i) => entry(i)));
const reacting = (reaction, define) => ({ ...PLAIN, define, species: { u: { initial: 1, reaction } } });
const chain = (count, next) => ({ d0: "u", ...named(count, (i) => [`d${i + 1}`, next(`d${i}`)]) });
const laughs = Array.from(
  { length: 9 },
  (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join(", ")}]`,
);

it.each([
  ["cells of a box", { ...PLAIN, domain: box(1e4, 1e4) }, /limit is 60 million/],
  ["simplices of a box", { ...PLAIN, domain: box(5000, 5000), discretisation: "fem" }, /limit is 12 million/],
  ["a fine spacing", { ...PLAIN, domain: { type: "disk", radius: 1, spacing: 4e-4 } }, /limit is 12 million/],
  [
    "refinement",
    { ...PLAIN, domain: { type: "disk", radius: 1, spacing: 0.5, refine: 15 } },
    /domain.refine: .*fewer times/,
  ],
  [
    "levels of a convergence study",
    { ...PLAIN, domain: box(8, 8), study: { type: "converge", levels: 16 } },
    /fewer times/,
  ],
  [
    "a high order",
    { ...PLAIN, domain: box(100, 100, 100), discretisation: { type: "fem", order: 2 } },
    /lower order/,
  ],
  [
    "unknowns",
    { ...PLAIN, domain: box(7000, 7000), species: { u: {}, v: {}, w: {} } },
    /Cells times species come to 1.5e\+8/,
  ],
  ["species", { ...PLAIN, species: named(2001, (i) => [`s${i}`, {}]) }, /2000 species at most/],
  ["steps", { ...PLAIN, time: { end: 1, step: 1e-11 } }, /1.0e\+11 steps, and the limit/],
  ["the size of the frames", { ...PLAIN, domain: box(2000, 2000), output: { every: 1e-5 } }, /about 3200 GB/],
  [
    "runs of a sweep",
    {
      ...PLAIN,
      parameters: { a: 1 },
      study: { type: "sweep", over: { a: { from: 0, to: 1, count: 1e12 } } },
    },
    /at most/,
  ],
  [
    "points of a scan",
    {
      ...PLAIN,
      parameters: { a: 1 },
      study: {
        type: "fit",
        unknowns: { a: { min: 0, max: 2 } },
        scan: 1e12,
        cost: [{ type: "terminal", integrand: "a*u" }],
      },
    },
    /scan/,
  ],
  ["a long formula", reacting(`u${"+u".repeat(1000)}`), /more than 2000 parts/],
  ["brackets", reacting(`${"(".repeat(101)}u${")".repeat(101)}`), /nested more than 100/],
  [
    "a chain of definitions",
    reacting(
      "d5",
      chain(5, (d) => d + "+u".repeat(300)),
    ),
    /chains more than 1000/,
  ],
  [
    "one that overflows the stack",
    reacting(
      "d100",
      chain(100, (d) => d + "+u".repeat(900)),
    ),
    /too large a formula/,
  ],
  [
    "nested derivatives",
    reacting(`${"diff(".repeat(40)}exp(sin(u))/(1 + u^2)${", u)".repeat(40)}`),
    /over 20000 operations/,
  ],
  ["a long model file", `#${" ".repeat(2e6)}`, /2000000 characters at most/],
  ["keys", { ...PLAIN, parameters: named(10_001, (i) => [`p${i}`, 1]) }, /10001 keys/],
  ["nested lists", `title: ${"[".repeat(40)}${"]".repeat(40)}`, /nested more than 32/],
  ["lists nested beyond the stack", `title: ${"[".repeat(5000)}`, /nested too deeply/],
  ["aliases of aliases", `a0: &a0 [1]\n${laughs.join("\n")}`, /expands too far/],
  [
    "aliases of a long text",
    `a: &a ${"u".repeat(1e4)}\nb: [${Array(500).fill("*a").join(", ")}]`,
    /expands too far/,
  ],
])("%s", async (_, model, message) => expect(await refusalOf(model)).toMatch(message));

it("formulas just within the limits are solved", async () => {
  const report = { r: "u" };
  const time = { end: 1, step: 1, integrator: "implicit-euler" };
  expect((await reportsOf({ ...reacting(`-u${"*u/u".repeat(490)}`), time, report })).r).toBeCloseTo(0.5, 6);
  const shared = chain(60, (d) => `(${d} + ${d})/2`);
  expect((await reportsOf({ ...reacting("-d60", shared), time, report })).r).toBeCloseTo(0.5, 6);
});

const asMesh = (path) => ({ ...PLAIN, domain: { type: "file", path } });
const asField = (file) => ({ ...PLAIN, domain: box(2, 2), species: { u: { initial: { file } } } });
const asSbml = (path) => ({ kinetics: { type: "sbml", path }, time: { end: 1 } });
const asSeries = (data) => ({
  ...reacting("k"),
  parameters: { k: 1 },
  study: {
    type: "fit",
    unknowns: { k: { min: 0, max: 2 } },
    cost: [{ type: "series", data, time: "t", observe: { u: "u" } }],
  },
});

const doubling = sbml({
  FunctionDefinitions: Array.from({ length: 40 }, (_, i) => {
    const call = [`<ci>f${i - 1}</ci>`, "s"];
    const body = math(i === 0 ? "s" : ["plus", call, call]).replace(
      />(.*)<\/math>/,
      "><lambda><bvar><ci>s</ci></bvar>$1</lambda></math>",
    );
    return `<functionDefinition id="f${i}">${body}</functionDefinition>`;
  }),
  Species: species("A", 'initialConcentration="1"'),
  Reactions: reaction("decay", "A", "", ["<ci>f39</ci>", "A"]),
});

function claimingToUnpack(zip, bytes) {
  const changed = Buffer.from(zip);
  changed.writeUInt32LE(bytes, changed.lastIndexOf("PK\x01\x02") + 24);
  return changed;
}

it.each([
  [
    "nodes.msh",
    asMesh,
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n999999999999\n",
    /claims 999999999999/,
  ],
  ["faces.off", asMesh, "OFF\n3 4000000000 0\n0 0 0\n1 0 0\n0 1 0\n", /claims 4000000000 faces/],
  [
    "points.vtu",
    asMesh,
    fixture("cube-zlib.vtu")
      .toString()
      .replace(/NumberOfPoints="\d+"/, 'NumberOfPoints="1000000000"'),
    /limit is 100 million/,
  ],
  ["entities.vtu", asMesh, '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile/>', /no DOCTYPE/],
  ["entities.xml", asSbml, '<!DOCTYPE a [<!ENTITY b "c">]><sbml/>', /defines XML entities/],
  ["calls.xml", asSbml, doubling, /more than 10000 times/],
  ["shape.npy", asField, npy([1e6, 1e6], [1]), /cut short/],
  ["pixels.png", asField, claiming(png(1, 1, [0]), 1e5, 1e5), /over 100000000 pixels/],
  [
    "excess.png",
    asField,
    claiming(png(1000, 1000, new Uint8Array(1e6)), 2, 2),
    /do not match its 2 × 2 pixels/,
  ],
  ["shortfall.png", asField, claiming(png(2, 2, [1, 2, 3, 4]), 2, 4), /do not match its 2 × 4 pixels/],
  [
    "stray-cell.xlsx",
    asSeries,
    workbook([["t", "u"]], '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
    /limit is 10 million/,
  ],
  [
    "packed.xlsx",
    asSeries,
    claimingToUnpack(workbook([["t", "u"]], `<!--${randomBytes(3e5).toString("hex")}-->`), 201e6),
    /limit of 200 MB/,
  ],
])("%s", async (name, model, contents, message) =>
  expect(await refusalOf(model(fileWith(name, contents)))).toMatch(message),
);

it.each([
  ["large.msh", asMesh, 501e6, /limit of 500 MB/],
  ["large.csv", asField, 51e6, /limit of 50 MB/],
])("%s", async (name, model, length, message) => {
  const file = fileWith(name, "");
  truncateSync(file, length);
  expect(await refusalOf(model(file))).toMatch(message);
});
