import { describe, expect, test } from "vitest";
import { refusalOf, solve } from "../../../test/support/solve.js";
import { scratchFolder } from "../../../test/support/tools.js";

const model = (discretisation, periodic = []) => ({
  domain: { type: "box", x: [0, 3], y: [0, 1], cells: [6, 4], periodic },
  discretisation,
  species: { u: { initial: { file: "seed.CSV" } } },
  time: { end: 1, step: 1, integrator: "implicit-euler" },
});

const rough = (columns, rows) =>
  Array.from({ length: rows }, (_, y) =>
    Array.from({ length: columns }, (_, x) => ((x + columns * y) ** 2 % 101) + 1),
  );

describe("an array with one entry for each point of the scheme is taken exactly", () => {
  test.each([
    ["cells", "grid", 6, 4],
    ["inner nodes", { type: "grid", stencil: "ecdf" }, 5, 3],
    ["periodic spectral points", { type: "grid", stencil: "spectral" }, 6, 4, ["x"]],
    ["nodes", "fem", 7, 5],
    ["periodic nodes", "fem", 6, 5, ["x"]],
  ])("%s", async (_, discretisation, columns, rows, periodic = []) => {
    const values = rough(columns, rows);
    const file = `${scratchFolder({ "seed.CSV": values.join("\n") })}/model.yaml`;
    const { final } = await solve(model(discretisation, periodic), { file });
    const found = [...final.pieces[0].fields[0].values];
    expect(found).toEqual(expect.arrayContaining(values.flat().map((value) => expect.closeTo(value, 9))));
  });
});

test("a fault in the data is placed in its file", async () => {
  const file = `${scratchFolder({ "seed.CSV": "1,2\n3,four\n" })}/model.yaml`;
  expect(await refusalOf(model("grid"), { file })).toMatch(/seed\.CSV:2: .*"four"/);
});
