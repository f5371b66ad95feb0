import { meshDomain, readMesh, readVtu, vertexCount } from "@morphogen/mesh";
import { describe, expect, it } from "vitest";
import { count, expectConforming, fixture, load, measure, meshFixtures, readText } from "./support.js";

const gmsh = (nodes, elements) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodes.map((node, k) => `${k + 1} ${node}\n`).join("")}$EndNodes\n` +
  `$Elements\n${elements.length}\n${elements.map((element, k) => `${k + 1} ${element}\n`).join("")}$EndElements\n`;
const corners = ["0 0 0", "1 0 0", "0 1 0", "2 0 0"];

describe("Gmsh files", () => {
  it.each(["plate-22.msh", "plate-22-binary.msh", "plate-41.msh", "plate-41-binary.msh"])(
    "%s keeps overlapping groups whole, counts each cell once and drops the centre of the hole",
    async (name) => {
      const mesh = await load(name);
      expect([mesh.dimension, mesh.spaceDimension]).toEqual([2, 2]);
      expect(new Set(mesh.cells).size).toBe(vertexCount(mesh));
      const hole = 8 * 0.25 ** 2 * Math.sin(Math.PI / 4) * 0.5;
      for (const region of ["", "plate", "métal"]) expect(measure(mesh, region)).toBeCloseTo(1 - hole, 9);
      const fine = meshDomain(mesh).refined().mesh();
      for (const [region, length] of Object.entries({ left: 1, walls: 2, 7: 1 })) {
        expect(measure(mesh, region)).toBeCloseTo(length, 12);
        expect(measure(fine, region)).toBeCloseTo(length, 12);
      }
      expect(measure(mesh, "boundary")).toBeCloseTo(4 + measure(mesh, "hole"), 12);
    },
  );

  it("follows second-order cells when refined", async () => {
    const domain = meshDomain(await load("plate-quadratic.msh"));
    expect(measure(domain.mesh())).toBeCloseTo(measure(await load("plate-22.msh")), 9);
    expect(measure(domain.refined().refined().refined().refined().mesh())).toBeCloseTo(1 - Math.PI / 16, 3);
  });

  it("splits hexahedra, prisms and pyramids without cracks", async () => {
    const mesh = await load("blocks.msh", { scale: 1e-9 });
    for (const name of ["hexahedra", "prisms"]) expect(measure(mesh, name) * 1e27).toBeCloseTo(1, 9);
    expect(measure(mesh, "floor") * 1e18).toBeCloseTo(2, 9);
    expect(measure(mesh, "boundary") * 1e18).toBeCloseTo(10, 9);
    const house = ["1 0 0", "1 1 0", "0 1 0", "0 0 0", "1 0 1", "1 1 1", "0 1 1", "0 0 1", "0 0 4"];
    const roofed = (await readText(gmsh(house, ["5 0 1 2 3 4 5 6 7 8", "7 0 8 5 6 7 9"]), "a.msh")).mesh;
    expect(measure(roofed)).toBeCloseTo(2, 12);
    expect(count(roofed, "boundary")).toBe(14);
  });

  it.each(["torus-22.msh", "torus-41-binary.msh"])("joins the periodic sides of %s", async (name) => {
    const domain = meshDomain(await load(name));
    expect(domain.periodic).toBe(true);
    expect(domain.regions.has("boundary")).toBe(false);
    expectConforming(domain.refined().mesh());
  });

  it("gives a number that two dimensions share to the facets, and says so", async () => {
    const { mesh, warnings } = await readText(
      gmsh(corners, ["1 2 1 1 1 2", "2 2 1 1 1 2 3", "15 2 5 1 4"]),
      "a.msh",
    );
    expect([mesh.regions.get("1").dimension, mesh.regions.get("surface_1").dimension]).toEqual([1, 2]);
    expect(warnings.join()).toMatch(/"5" lies on no cell.*"surface_1"/);
  });

  it("warns of a seam between parts that were never merged", async () => {
    const nodes = ["0 0 0", "1 0 0", "0 1 0", "1 0 0", "0 1 0", "1 1 0"];
    const { warnings } = await readText(gmsh(nodes, ["2 0 1 2 3", "2 0 4 5 6"]), "a.msh");
    expect(warnings).toEqual([expect.stringMatching(/^2 vertices lie exactly on others/)]);
  });

  it("cuts a quadrilateral that is not convex along its inner diagonal", async () => {
    const { mesh } = await readText(gmsh(["0 0 0", "4 1 0", "0 2 0", "3 1 0"], ["3 0 1 2 3 4"]), "a.msh");
    expect(measure(mesh)).toBeCloseTo(1, 12);
  });
});

describe("surface and VTK files", () => {
  it.each(meshFixtures.filter((name) => name.startsWith("cube")))(
    "%s is a closed unit cube",
    async (name) => {
      const mesh = await load(name);
      expect([vertexCount(mesh), count(mesh), mesh.spaceDimension, mesh.boundary.length]).toEqual([
        8, 12, 3, 0,
      ]);
      expect(measure(mesh)).toBeCloseTo(6, 12);
    },
  );

  it("makes regions of OBJ groups", async () => {
    const mesh = await load("cube.obj");
    expect(["cube", "lids", "walls"].map((name) => measure(mesh, name))).toEqual([6, 2, 4]);
  });

  it.each(meshFixtures.filter((name) => name.endsWith(".vtu")))(
    "carries the data of %s along",
    async (name) => {
      const { mesh, fields } = await readVtu(fixture(name), name);
      expect([...fields[0].values]).toEqual([...mesh.points.filter((_, entry) => entry % 3 === 2)]);
      expect([...fields[1].values]).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2]);
      expect(measure(mesh, "2")).toBe(4);
    },
  );
});

describe("files as people save them", () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = [
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    utf16,
    (text) => utf16(text).swap16(),
  ];

  it.each([
    "plate-22.msh",
    "plate-41.msh",
    "cube.obj",
    "cube.off",
    "cube.ply",
    "cube.stl",
    "cube.vtu",
    "cube-zlib.vtu",
  ])(
    "%s reads the same with a byte-order mark, Windows line ends, UTF-16 and an upper-case name",
    async (name) => {
      for (const form of forms) {
        expect((await readMesh(form(fixture(name).toString()), name.toUpperCase())).mesh).toEqual(
          await load(name),
        );
      }
    },
  );
});

describe("broken files", () => {
  const good = gmsh(corners, ["2 0 1 2 3"]);
  const vtu = fixture("cube.vtu").toString();

  it.each([
    ["a.msh", good.slice(0, good.indexOf("$EndElements")), /cut short/, 14, 1],
    ["a.msh", gmsh(corners, ["2 0 1 2 9"]), /Node 9 is out of range/, 13, 11],
    ["a.msh", gmsh(corners, ["2 0 1 2 4"]), /triangle has size zero/, 13, 1],
    ["a.msh", gmsh(corners, ["21 0 1 2 3"]), /type 21 is not supported/, 13, 3],
    ["a.msh", good.replace("\n4\n", "\n4000000000\n"), /claims 4000000000 nodes/, 5, 1],
    ["a.msh", good.replace("2 1 0 0", "2 0,5 0 0"), /decimal point/, 7, 3],
    ["a.msh", good.replace("2.2", "4.0"), /format 4 is not supported/, 2, 1],
    ["a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n", /index 4 is out of range/, 4, 7],
    ["a.obj", "v 0 0\nv 1 0 0\n", /line ends/, 1, 6],
    ["a.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", /index 3 is out of range/, 6, 7],
    [
      "a.vtu",
      vtu.replace('Cells="6"', 'Cells="7"').replaceAll("\n", "\r\n"),
      /"types" has 6 values where 7/,
      vtu.split('Name="types"')[0].split("\n").length,
      1,
    ],
  ])("%s, case %#: names the place and the cause", async (file, text, cause, line, column) => {
    const error = await readText(text, file).catch((thrown) => thrown);
    expect(error.message).toMatch(cause);
    expect(error).toMatchObject({ name: "MeshError", place: { file, line, column } });
  });

  it.each(meshFixtures)("%s is refused when cut short", async (name) => {
    const bytes = fixture(name);
    await expect(readMesh(bytes.subarray(0, Math.floor(bytes.length * 0.6)), name)).rejects.toMatchObject({
      name: "MeshError",
      place: { file: name },
    });
  });

  it("names the formats when the extension is unknown", async () => {
    await expect(readText("", "a.step")).rejects.toThrow(/\.msh, \.vtu/);
  });
});
