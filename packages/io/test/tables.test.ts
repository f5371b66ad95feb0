import { formatError } from "@morphogen/core";
import { strToU8 } from "fflate";
import { expect, it } from "vitest";
import { workbook } from "./workbook.js";
import { readColumns } from "../src/tables/columns.js";

const read = (contents) =>
  readColumns(typeof contents === "string" ? strToU8(contents) : new Uint8Array(contents), "d.csv", [
    "t",
    "Größe",
  ]);
const CLEAN = [
  [0, 1.5, 2],
  [4.25, NaN, -3],
];

it.each([
  ["commas", "t,Größe\n0,4.25\n1.5,\n2,-3\n"],
  ["semicolons and decimal commas", "t;Größe\r\n0;4,25\r\n1,5;NA\r\n2;−3"],
  ["tabs, a note and old line ends", 't\tnote\tGröße\r0\t"a, b;\nc"\t4.25\r1.5\t\tn/a\r2\tx\t-3e0\r'],
  ["spaces under a commented header", "# t Größe\n0  4.25\n1.5 nan\n# later\n2 -3\n"],
  [
    "a title, empty rows and loose headers",
    '\ufeffRun 7, March\n\n" T ", GRÖßE \n,\n0,4.25\n\n1.5,#N/A\n2,-3\n,\n',
  ],
  ["UTF-16", Buffer.from("\ufefft\tGröße\n0\t4.25\n1.5\t\n2\t-3\n", "utf16le")],
  ["Windows-1252", Buffer.from("t;Größe\n0;4,25\n1,5;\n2;-3\n", "latin1")],
  ["a workbook", workbook([["A title"], ["t", "Größe"], [0, 4.25], [1.5, "NA"], [2, -3]])],
])("reads a table with %s", async (_, contents) => expect((await read(contents)).columns).toEqual(CLEAN));

it("takes 1,234 for a decimal where other cells show the comma to be the mark", async () => {
  expect((await read("t;Größe\n0,5;1,234\n")).columns[1]).toEqual([1.234]);
});

it.each([
  ['t,Größe\n1,"1,234"\n', /d.csv:2: In the column "Größe": "1,234" could be 1.234 or 1234/],
  ["t;Größe\n0,5;1.234\n", /could be 1.234 or 1234/],
  ["t,Größe\n1,4,25\n", /d.csv:2: This row has more cells/],
  ["t Größe note\n1 7\n", /d.csv:2: This row has 2 cells/],
  ["t,Größe\n1,2\n2,<5\n", /d.csv:3: .*found "<5"/],
  ["t,Größe,Größe\n1,2,3\n", /Two columns/],
  ["\n", /no data/],
  ["PK broken", /not a workbook/],
])("refuses %j", async (contents, message) =>
  expect(await read(contents).catch(formatError)).toMatch(message),
);
