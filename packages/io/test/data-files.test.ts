import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { needMeshio, PYTHON, scratchFolder } from "../../../test/support/tools.js";
import { base64, fileStems } from "../src/text.js";
import { cube, curve, field, framesOf, lattice, piece, sheet, wellMixed, write } from "./samples.js";

const ramp = (x, y, z) => 1 / 3 + x + 10 * y + 100 * z;
const python = (script, { files }) =>
  JSON.parse(
    execFileSync(PYTHON, ["-c", script], { cwd: scratchFolder(Object.fromEntries(files)), encoding: "utf8" }),
  );

test("meshio finds the same numbers at the same places, on every kind of mesh", async (context) => {
  needMeshio(context);
  const meshes = [
    [lattice([2, 5]), "line"],
    [lattice([2, 4], [1, 3]), "quad"],
    [lattice([2, 4], [1, 3], [3, 2]), "hexahedron"],
    [curve(6, (s) => [Math.cos(s), Math.sin(s)]), "line"],
    [sheet(3, (a, b) => [a, b, a * b]), "triangle"],
    [cube(2), "tetra"],
    [wellMixed, "vertex"],
  ];
  const pieces = meshes.map(([mesh], index) => ({
    region: `part <${index}>`,
    mesh,
    fields: [field(mesh, 'θ<"&', "points", ramp), field(mesh, "v", "cells", ramp)],
  }));
  const script = `
import json, meshio, xml.etree.ElementTree as xml
ramp = lambda p: (1/3 + p @ [1, 10, 100]).tolist()
def read(entry):
    m = meshio.read(entry.get("file"))
    return dict(t=float(entry.get("timestep")), type=m.cells[0].type, u=m.point_data['θ<"&'].tolist(), v=m.cell_data["v"][0].tolist(),
                atPoints=ramp(m.points), atCells=ramp(m.points[m.cells[0].data].mean(axis=1)))
print(json.dumps([read(entry) for entry in xml.parse("fields.pvd").iter("DataSet")]))`;
  const found = python(
    script,
    await write(
      "vtu",
      framesOf(2, () => pieces),
    ),
  );
  expect(found.map(({ t, type }) => [t, type])).toEqual(
    [0, 0.1].flatMap((t) => meshes.map(([, type]) => [t, type])),
  );
  pieces.forEach(({ fields: [u, v] }, index) => {
    const near = (values) => [...values].map((value) => expect.closeTo(value, 10));
    expect(found[index]).toMatchObject({
      u: [...u.values],
      v: [...v.values],
      atPoints: near(u.values),
      atCells: near(v.values),
    });
  });
});

test("NumPy reads a lattice as [y, x], with its positions and times", async (context) => {
  needMeshio(context);
  const mesh = lattice([3, 3], [2, 2]);
  const folder = await write(
    "npy",
    framesOf(2, (t) => [piece(mesh, "u", "cells", (x, y) => x + 10 * y + 100 * t)]),
  );
  const script = `
import json, numpy
print(json.dumps([numpy.load(name).tolist() for name in ("u-00001.npy", "u-00000.positions.npy", "times.npy")]))`;
  const [u, places, times] = python(script, folder);
  expect(u).toEqual([
    [15.5, 16.5, 17.5],
    [25.5, 26.5, 27.5],
  ]);
  expect(places[1][2]).toEqual([2.5, 1.5]);
  expect(times).toEqual([0, 0.1]);
});

test("CSV lists positions and values, and a name cannot become a spreadsheet formula", async () => {
  const folder = await write(
    "csv",
    framesOf(1, () => [piece(lattice([2, 2]), "=u", "cells", (x) => 2 * x)]),
  );
  expect(folder.text("fields-00000.csv")).toBe(`t,x,"'=u"\n0,0.5,1\n0,1.5,3\n`);
});

test("the collection lists every frame after a restart", async () => {
  const frames = framesOf(60, (t) => [piece(lattice([1, 2]), "u", "cells", () => t)]);
  const folder = await write("vtu", frames.slice(0, 50), { finish: false });
  await write("vtu", frames.slice(45), { folder, earlierTimes: frames.slice(0, 45).map(({ t }) => t) });
  expect(folder.files).toEqual((await write("vtu", frames)).files);
  expect(folder.text("fields.pvd").match(/<DataSet/g)).toHaveLength(60);
});

test("a well-mixed run writes its last frame alone", async () => {
  const folder = await write(
    "vtu",
    framesOf(200, (t) => [piece(wellMixed, "u", "points", () => t)]),
  );
  expect([...folder.files.keys()]).toEqual(["fields-00199.vtu", "fields.pvd"]);
  expect(folder.text("fields.pvd").match(/file="[^"]+"/g)).toEqual(['file="fields-00199.vtu"']);
});

test("the last good state of a failed run is one more frame", async () => {
  const frames = framesOf(2, (t) => [piece(lattice([1, 2]), "u", "cells", () => t)]);
  const folder = await write("vtu", frames, { final: { ...frames[1], t: 0.15 } });
  expect(folder.text("fields.pvd")).toContain('timestep="0.15" part="0" file="fields-00002.vtu"');
  expect(folder.files.has("fields-00002.vtu")).toBe(true);
});

test("base64 agrees with Node's", () => {
  fc.assert(
    fc.property(
      fc.uint8Array(),
      (bytes) => Buffer.from(base64(bytes)).toString() === Buffer.from(bytes).toString("base64"),
    ),
  );
});

test("names become file names that are safe and distinct", () => {
  expect(fileStems(["u", "U", "../x", "con", "θ", "constructor"])).toEqual([
    "u",
    "U-2",
    "___x",
    "con_",
    "θ",
    "constructor",
  ]);
});
