import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ioPlugin } from "@morphogen/io";
import { boxDomain } from "@morphogen/mesh";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { needMeshio, PYTHON, scratchFolder } from "../../../test/support/tools.js";
import { framesOf, lattice, piece, sheet, write } from "./samples.js";

const box = (...axes) =>
  boxDomain({ axes: axes.map(([to, cells, periodic = false]) => ({ from: 0, to, cells, periodic })) });
const plane = box([3, 3], [2, 2]);
const centres = [0.5, 1.5].flatMap((y) => [0.5, 1.5, 2.5].map((x) => [x, y]));

async function sampled(file, contents, points = centres, { domain = plane, field, warnings = [] } = {}) {
  const reader = ioPlugin.fieldReaders.find(({ extensions }) =>
    extensions.some((ending) => file.endsWith(ending)),
  );
  const source = { file, bytes: new Uint8Array(Buffer.from(contents)), species: "u", field, domain };
  const input = await reader.read(source, {
    services: { logger: { warn: (message) => warnings.push(message) } },
  });
  const out = new Float64Array(points.length);
  input.sample(
    {
      count: points.length,
      coordinates: points[0].map((_, axis) => Float64Array.from(points, (point) => point[axis])),
    },
    0,
    out,
  );
  return [...out];
}

test.each([
  ["cell centres", [0.5, 1.5, 2.5, 3.5], 4, [1, 7, 2, 9]],
  ["nodes", [0, 1, 2, 3], 3, [1, 7, 2, 9]],
  ["nodes between fixed ends", [1, 2], 3, [7, 2]],
  ["inner nodes", [1, 2, 3, 4], 5, [1, 7, 2, 9]],
  ["periodic nodes", [0, 1, 2, 3, 4], 4, [1, 7, 2, 9, 1], true],
  ["other points, between pixels", [0.1, 1, 2.25], 4, [1, 4, 3.25]],
])("a raster gives its values at %s", async (_, places, length, values, periodic = false) => {
  const domain = box([length, length, periodic]);
  expect(
    await sampled(
      "u.csv",
      "1\n7\n2\n9\n",
      places.map((x) => [x]),
      { domain },
    ),
  ).toEqual(values);
});

test.each([
  "1,2,3\n4,5,6.5\n",
  "\uFEFF# from NumPy\r\n1 2 3\r\n4 5 6.5e0\r\n\r\n",
  "# x y u\n0.5 0.5 1\n1.5 0.5 2\n2.5 0.5 3\n0.5 1.5 4\n1.5 1.5 5\n2.5 1.5 6.5\n",
  "1;2;3\n4;5;6,5\n;;\n",
  "Run 7\nY,X,v,u\n0.5,0.5,0,1\n0.5,1.5,0,2\n0.5,2.5,0,3\n1.5,0.5,0,4\n1.5,1.5,0,5\n1.5,2.5,0,6.5\n",
])("reads the CSV %j", async (text) => {
  expect(await sampled("u.csv", text)).toEqual([1, 2, 3, 4, 5, 6.5]);
});

test("a table along a line is interpolated", async () => {
  expect(
    await sampled("u.csv", "x,height\n2,0\n0,4\n3,1\n", [[0.5], [2], [2.5]], { domain: box([3, 3]) }),
  ).toEqual([3, 0, 0.5]);
});

test("the top of a picture is the top of the domain", async () => {
  const grey = encode({ width: 3, height: 2, channels: 1, data: Uint8Array.of(0, 51, 255, 255, 102, 0) });
  expect(await sampled("u.png", grey)).toEqual([1, 0.4, 0, 0, 0.2, 1]);
  const bits = encode({
    width: 3,
    height: 2,
    channels: 1,
    depth: 1,
    data: Uint8Array.of(0b10000000, 0b01100000),
  });
  expect(await sampled("u.png", bits)).toEqual([0, 1, 1, 1, 0, 0]);
  const colour = encode({
    width: 2,
    height: 1,
    channels: 4,
    data: Uint8Array.of(255, 0, 0, 255, 0, 0, 0, 0),
  });
  expect(
    await sampled("u.png", colour, [
      [0, 0],
      [3, 0],
    ]),
  ).toEqual([0.299, 1]);
});

test("reads NumPy's types, byte orders and layouts", async (context) => {
  needMeshio(context);
  const cwd = scratchFolder();
  const script = `
import numpy as np
a = np.arange(6).reshape(2, 3)
for n, b in enumerate([a, a.astype(">f4"), a.astype("u1"), np.asfortranarray(a * 1.0), a[None]]): np.save(str(n), b)`;
  execFileSync(PYTHON, ["-c", script], { cwd });
  for (let n = 0; n < 5; n++)
    expect(await sampled("u.npy", readFileSync(join(cwd, `${n}.npy`)))).toEqual([0, 1, 2, 3, 4, 5]);
});

test.each([
  ["vtu", "fields-00000.vtu"],
  ["csv", "fields-00000.csv"],
  ["npy", "u-00000.npy"],
])("what the %s writer wrote is read back exactly", async (writer, file) => {
  const written = piece(lattice([3, 3], [2, 2]), "u", "cells", (x, y) => Math.exp(x) / y);
  const { files } = await write(
    writer,
    framesOf(1, () => [written]),
  );
  expect(await sampled(file, files.get(file))).toEqual([...written.fields[0].values]);
});

test("VTU point data are interpolated, and must cover the domain", async () => {
  const { files } = await write(
    "vtu",
    framesOf(1, () => [
      piece(
        sheet(4, (a, b) => [3 * a, 2 * b]),
        "w",
        "points",
        (x, y) => x + 10 * y,
      ),
    ]),
  );
  const file = files.get("fields-00000.vtu");
  expect(await sampled("a.vtu", file, [[0.3, 1.1]])).toEqual([expect.closeTo(11.3, 12)]);
  await expect(sampled("a.vtu", file, [[9, 1]])).rejects.toThrow(/does not cover/);
  await expect(sampled("a.vtu", file, centres, { field: "v" })).rejects.toThrow(/no field "v".*among w/);
});

test("warns of an array that looks transposed", async () => {
  const warnings = [];
  await sampled("u.csv", "1,2\n".repeat(8), centres, { domain: box([3, 8], [2, 2]), warnings });
  expect(warnings).toEqual([expect.stringContaining("transposed")]);
});

test.each([
  ["u.csv", "1,2,3\n4,five,6\n", /column 2.*"five"/, 2],
  ["u.csv", "1,2,3\n4,5\n", /2 cells where 3/, 2],
  ["u.csv", "1;2\n1,234;5\n", /1.234 or 1234/, 2],
  ["u.csv", "x,u\n1,2\n", /columns x, y/, 1],
  ["u.csv", "1,2\n#DIV/0!,3\n4,5\n", /found "#DIV/, 2],
  ["u.csv", "1,2\n#N/A,3\n4,5\n", /found "#N/, 2],
  ["u.csv", "\n", /no data/],
  ["u.npy", "1,2,3,4,5,6,7,8", /not an NPY file/],
  [
    "u.npy",
    Buffer.from("\x93NUMPY\x01\0\x32\0{'descr': '<f8', 'shape': (99999, 99999)}", "latin1"),
    /cut short/,
  ],
  ["u.png", "1,2,3", /not a PNG file/],
])("refuses %s holding %j", async (file, contents, message, line = undefined) => {
  const details = { place: { file, line } };
  await expect(sampled(file, contents)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
    details,
  });
});
