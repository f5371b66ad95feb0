// Seeded mutations of our own small files. Each must load or be refused: any other error is a fault.
import { readFileSync } from "node:fs";
import { check, decodeArchive, hashBytes, InputError } from "@morphogen/core";
import { evaluate, formatExpr, FormulaError, namesIn, parseFormula } from "@morphogen/expr";
import { meshDomain, MeshError, readMesh, simplexMeasures, vertexCount } from "@morphogen/mesh";
import { defaultPlugins } from "@morphogen/preset";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readColumns } from "../../packages/io/src/tables/columns.js";
import { npy, photograph, png } from "../../packages/io/test/picture-files.js";
import { workbook } from "../../packages/io/test/workbook.js";
import { parameter, reaction, sbml, species } from "../../packages/kinetics/test/sbml-text.js";
import { readCloud } from "../../packages/mesh/src/read/cloud.js";
import { fixture, meshFixtures } from "../../packages/mesh/test/support.js";

const WORDS = [
  "",
  "0",
  "1",
  "7",
  "-1",
  "1e308",
  "99999999999",
  "nan",
  "\xff\xff\xff\x7f",
  ...' \n<",;:()[{*^#&',
];
const mutation = fc.record({
  at: fc.noBias(fc.nat(1e6)),
  removed: fc.constantFrom(-1, -1, 0, 1, 5, 1e6),
  insertion: fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...WORDS).map((text) => Buffer.from(text, "latin1")),
  ),
});

function mutated(bytes, { at, removed, insertion }) {
  const start = at % (bytes.length + 1);
  // Overwriting keeps the offsets of a binary file, so that damage reaches its later parts.
  const end = start + (removed < 0 ? insertion.length : removed);
  return Buffer.concat([bytes.subarray(0, start), insertion, bytes.subarray(end)]);
}

async function loadMesh(bytes, name) {
  const { mesh } = await readMesh(bytes, name);
  for (const region of mesh.regions.values())
    expect(region.simplices.every((vertex) => vertex >= 0 && vertex < vertexCount(mesh))).toBe(true);
  expect(simplexMeasures(mesh, mesh.regions.get("")).every((size) => size > 0 && size < Infinity)).toBe(true);
  expect(meshDomain(mesh).describe()).not.toMatch(/NaN/);
}

function loadCloud(bytes, name) {
  const { points = [], normals = points } = readCloud(bytes, name) ?? {};
  expect([points.length % 3, normals.length, points.every(Number.isFinite)]).toEqual([
    0,
    points.length,
    true,
  ]);
}

function loadFormula(bytes) {
  const formula = parseFormula(bytes.toString());
  const values = Object.fromEntries([...namesIn(formula)].map((name) => [name, 0.7]));
  expect(evaluate(parseFormula(formatExpr(formula)), values) + 0).toBe(evaluate(formula, values) + 0);
}

const checking = (source, bytes) =>
  check(source, {
    plugins: defaultPlugins,
    services: { files: { resolve: (path) => path, read: async () => new Uint8Array(bytes) } },
  });
const SQUARE = { type: "box", x: [0, 1], y: [0, 1], cells: [3, 2] };
const loadField = (bytes, file) =>
  checking(
    { description: { domain: SQUARE, species: { u: { initial: { file } } }, time: { end: 1 } } },
    bytes,
  );
const loadSbml = (bytes, path) =>
  checking({ description: { kinetics: { type: "sbml", path }, time: { end: 1 } } }, bytes);
const loadModel = (bytes) => checking({ text: bytes.toString() });
const loadTable = (bytes, name) => readColumns(new Uint8Array(bytes), name, ["t", "u"]);

/** The hash is made to fit, since otherwise no damage would get past it. */
function loadCheckpoint(bytes) {
  const body = bytes.subarray(0, -8);
  const sealed = Buffer.concat([body, Buffer.from(hashBytes(body))]);
  decodeArchive({ name: "checkpoint", format: 1 }, sealed, (reason) => new InputError(reason));
}

const stored = (name) => readFileSync(new URL(`../fixtures/format-1/${name}`, import.meta.url));
const PLY_POINTS =
  "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\nend_header\n0 0 1\n1 0.5 0\n";
const DECAY = sbml({
  Species: [species("A", 'initialConcentration="1"'), species("B", 'initialAmount="0"')],
  Parameters: parameter("k", 0.5),
  Reactions: reaction("decay", "A", "B", ["times", "k", ["power", "A", 2]]),
});

const SAMPLES = [
  ...meshFixtures.map((name) => [name, fixture(name), loadMesh]),
  ["a formula", "if(0 < x <= 1.5e-3 and not u, −k·u²/(1 + v.^2), max(a, b)**-2) + sin(pi*t)", loadFormula],
  ["points.xyz", "# scan\n0 0 1 0 0 1\n1 0 0 1 0 0\n0 -1 0 0 -1 0\n", loadCloud],
  ["points.csv", 'id;"X (mm)";Y;Z\n1;0,5;0;1\n2;1;0;0\n3;0;-1;2,5\n', loadCloud],
  ["points.ply", PLY_POINTS, loadCloud],
  ["field.npy", npy([2, 3], [1, 2, 3, 4, 5, 6]), loadField],
  ["field.png", png(3, 2, [0, 50, 100, 150, 200, 250]), loadField],
  ["field.jpg", photograph(8, 8, 100), loadField],
  ["matrix.csv", "1,2.5,3\n4,5,-6e-1\n", loadField],
  ["field.csv", "x,y,u\n0,0,1\n1,0,2.5\n0,1,3\n", loadField],
  ["series.csv", 'Run 1\nt;u;note\n0;1,5;"a;b"\n1;NA;\n', loadTable],
  [
    "series.xlsx",
    workbook([
      ["t", "u"],
      [0, 1.5],
      [1, 2],
    ]),
    loadTable,
  ],
  ["decay.xml", DECAY, loadSbml],
  ["model.yaml", stored("grid.yaml"), loadModel],
  ["checkpoint.bin", stored("grid/checkpoint.bin"), loadCheckpoint],
];

/** Declares one test for each sample. */
export function fuzzEveryReader(numRuns) {
  it.each(SAMPLES)("every mutation of %s loads or is refused", async (name, contents, load) => {
    const original = Buffer.from(contents);
    await load(original, name);
    await fc.assert(
      fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 2 }), async (mutations) => {
        try {
          await load(mutations.reduce(mutated, original), name);
        } catch (error) {
          if (error instanceof MeshError) expect(error.place.file).toBe(name);
          else if (!InputError.is(error) && !(error instanceof FormulaError)) throw error;
        }
      }),
      { numRuns },
    );
  });
}
