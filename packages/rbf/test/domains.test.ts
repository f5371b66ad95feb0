import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, withContext } from "../../../test/support/solve.js";
import { reading, surfaces, triples } from "./support.js";

const model = (domain, more) => ({
  domain,
  species: { u: {} },
  time: { end: 1, step: 1, integrator: "euler" },
  ...more,
});
const domainOf = (domain, options) =>
  withContext(model(domain), async ({ problem }) => problem.domain, options);

describe("generated surfaces", () => {
  const torus = ["(1 + 0.5*cos(q))*cos(p)", "(1 + 0.5*cos(q))*sin(p)", "0.5*sin(q)"];
  it.each([
    [{ type: "sphere", radius: 2, spacing: 0.4 }, 2, 16 * Math.PI],
    [{ type: "torus", radius: [1, 0.5], points: 500 }, 0, 2 * Math.PI ** 2],
    [{ type: "surface", parametric: torus, spacing: 0.2 }, 0, 2 * Math.PI ** 2],
    [{ type: "surface", implicit: "1 - x^2 - y^2 - z^2", points: 300 }, 2, 4 * Math.PI],
    [{ type: "red-blood-cell", radius: 3.91, points: 600 }, 2, 134.1],
  ])("%j is closed, and has its area", async (domain, euler, area) => {
    const built = await domainOf(domain);
    const [{ points, cells, boundary }, { normals }] = [built.mesh(), built.cloud()];
    expect([boundary.length, points.length / 3 - cells.length / 6]).toEqual([0, euler]);
    expect(points.reduce((sum, x, at) => sum + x * normals[at], 0)).toBeGreaterThan(0);
    const found = await reportsOf(
      model(domain, { discretisation: "rbf-pu", report: { area: "integral(1)" } }),
    );
    expect(Math.abs(found.area / area - 1)).toBeLessThan(2e-3);
    if (domain.points) return expect(points).toHaveLength(3 * domain.points);
    const corners = triples(points);
    const lengths = triples(cells).map(([a, b]) =>
      Math.hypot(...corners[a].map((x, axis) => x - corners[b][axis])),
    );
    expect(lengths.reduce((sum, length) => sum + length) / lengths.length / domain.spacing).toBeCloseTo(1, 1);
  });

  it.each([
    [{ type: "sphere", points: 10 }, /10 points are too few/],
    [{ type: "sphere", points: 100, spacing: 0.1 }, /not both/],
    [{ type: "torus", tube: 2 }, /a smaller "tube"/],
    [{ type: "surface" }, /either "implicit" or "parametric"/],
    [{ type: "surface", implicit: "x^2 + y^2 - 1" }, /leaves its bounds/],
    [{ type: "surface", implicit: "x^2 + 1" }, /does not change sign/],
    [{ type: "surface", parametric: ["p", "q", "sin(p)"], points: 200 }, /has a boundary near/],
  ])("refuses %j", async (domain, message) => {
    expect(await refusalOf(model(domain))).toMatch(message);
  });
});

describe("point files", () => {
  const sphere = triples(surfaces.fibonacciPoints(150));
  const table = (rows, separator = " ") => rows.map((row) => row.join(separator)).join("\n");
  const withNormals = sphere.map((point) => [...point, ...point]);
  const ply = (rows) =>
    `ply\nformat ascii 1.0\nelement vertex ${rows.length}\n${["x", "y", "z", "nx", "ny", "nz"].map((name) => `property float ${name}\n`).join("")}end_header\n${table(rows)}\n`;

  it.each([
    ["a.xyz", table(sphere)],
    ["a.xyz", table(sphere.map((point, at) => [...point, ...point.map((x) => (at % 2 ? 3 : -3) * x)]))],
    [
      "a.csv",
      `\uFEFFA scan\r\nid,Z (mm),"X",Y\r\n${table(
        sphere.map(([x, y, z], id) => [id, z, x, y]),
        ",",
      )}\r\n,,,`,
    ],
    ["a.csv", `x;y;z\n${table(sphere, ";").replaceAll(".", ",")}`],
    ["a.ply", ply(withNormals)],
  ])("reads %s (%#) with outward unit normals", async (path, text) => {
    const { points, normals } = (await domainOf({ type: "file", path, scale: 2 }, reading(text))).cloud();
    expect([...points]).toEqual(sphere.flat().map((x) => 2 * x));
    expect(Math.max(...normals.map((n, at) => Math.abs(n - points[at] / 2)))).toBeLessThan(0.01);
  });

  it("orients the normals in the hole of a torus too", async () => {
    const exact = (await domainOf({ type: "torus", points: 700 })).cloud();
    const { normals } = (
      await domainOf({ type: "file", path: "a.xyz" }, reading(table(triples(exact.points))))
    ).cloud();
    expect(Math.max(...normals.map((n, at) => Math.abs(n - exact.normals[at])))).toBeLessThan(0.1);
  });

  it("merges repeated points and drops zero normals, with warnings", async () => {
    const warnings = [];
    const { services } = reading(ply([[0, 0, 1, 0, 0, 0], ...withNormals, ...withNormals.slice(0, 3)]));
    const logger = { info() {}, warn: (message) => warnings.push(message) };
    const domain = await domainOf({ type: "file", path: "a.ply" }, { services: { ...services, logger } });
    expect(domain.cloud().points).toHaveLength(450);
    expect(warnings.join()).toMatch(/1 points have a zero normal.*3 repeated points are merged/);
  });

  it.each([
    [table(sphere.slice(0, 75)), /has a boundary near.*use a mesh and "fem"/],
    [table(sphere.slice(0, 12)), /12 points are too few/],
    [`x y z\nNaN 0 1\n${table(sphere)}`, /a.xyz:2:1.*number for x, but found "NaN"/],
    [`${table(sphere)}\n1 2 oops`, /a.xyz:151:1.*number for z, but found "oops"/],
    [table(sphere.map((point) => [...point, 255, 0, 0])), /no normals. Name the columns/],
    [table(sphere.map((point) => [1, ...point])), /4 columns. Name them/],
  ])("refuses a bad file (%#)", async (text, message) => {
    expect(await refusalOf(model({ type: "file", path: "a.xyz" }), reading(text))).toMatch(message);
  });

  it("refuses the vertices of an open mesh", async () => {
    const open = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 4 2\n";
    const tent = model({ type: "file", path: "a.obj", refine: 3 }, { discretisation: "rbf-pu" });
    expect(await refusalOf(tent, reading(open))).toMatch(/has a boundary.*"fem"/);
  });
});
