import { decode } from "fast-png";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PAPER } from "../src/drawing/canvas.js";
import { COLOURS, colourLevels } from "../src/drawing/colour-map.js";
import { thinCurve } from "../src/drawing/plot-figure.js";
import { linearScale, rangeOf } from "../src/drawing/scale.js";
import { profileOf } from "../src/views/profile.js";
import { viewCache } from "../src/views/subjects.js";
import { cube, curve, field, framesOf, lattice, piece, sheet, wellMixed, write } from "./samples.js";

/** The colour at a share of the way right and down a view, as a share of the colour map. */
function painted(mesh, location, formula) {
  const levels = colourLevels(field(mesh, "u", location, formula).values, { low: 0, high: 1 });
  const { width, height, pixels } = viewCache(200)(mesh).paint(levels, location);
  const colour = (right, down) => pixels[Math.floor(down * height) * width + Math.floor(right * width)];
  return { colour, share: (right, down) => COLOURS.indexOf(colour(right, down)) / (COLOURS.length - 1) };
}

test.each([
  ["a lattice", "cells", lattice([1, 50], [1, 40])],
  ["a lattice", "points", lattice([1, 3], [1, 2])],
  ["triangles", "cells", sheet(40, (a, b) => [a, b])],
  ["triangles", "points", sheet(3, (a, b) => [a, b])],
])("on %s, values at %s get their colours with x to the right and y upwards", (_, location, mesh) => {
  const { share } = painted(mesh, location, (x, y) => 0.25 * x + 0.75 * y);
  for (const [x, y] of [
    [0.1, 0.1],
    [0.9, 0.2],
    [0.3, 0.8],
  ]) {
    expect(Math.abs(share(x, 1 - y) - (0.25 * x + 0.75 * y))).toBeLessThan(0.02);
  }
});

test("the inside of a curve, and values that are not finite, stay blank", () => {
  const circle = curve(40, (s) => [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s)]);
  expect(painted(circle, "points", () => 1).colour(0.5, 0.5)).toBe(PAPER);
  expect(painted(circle, "points", () => 1).share(0.955, 0.5)).toBe(1);
  expect(painted(lattice([1, 2], [1, 2]), "cells", (x) => (x < 0.5 ? NaN : 0)).colour(0.2, 0.5)).toBe(PAPER);
});

test.each([
  ["a lattice", lattice([1, 8], [1, 8], [1, 8])],
  ["tetrahedra", cube(8)],
])("a solid of %s is cut open to show its centre", (_, mesh) => {
  const { colour } = painted(mesh, "points", (...point) =>
    Number(point.every((x) => Math.abs(x - 0.5) < 0.3)),
  );
  const red = (at) => colour(...at) >> 16;
  expect(red([0.5, 0.5])).toBeGreaterThan(130);
  expect(red([0.2, 0.6])).toBeLessThan(70);
});

test("a long thin domain keeps a visible height", () => {
  expect(viewCache(600)(lattice([4000, 100], [1, 2]))).toMatchObject({ width: 600, height: 100 });
});

test("any range has at least two distinct labels, each at its place", () => {
  const size = fc.integer({ min: -30, max: 30 }).map((power) => 10 ** power);
  const share = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(
      size,
      share(-1, 1),
      share(-9, 1),
      fc.integer({ min: 1, max: 12 }),
      (unit, start, power, count) => {
        const scale = linearScale({ low: unit * start, high: unit * (start + 10 ** power) }, count);
        expect(new Set(scale.ticks.map(({ label }) => label)).size).toBeGreaterThanOrEqual(2);
        for (const { label, position } of scale.ticks)
          expect(scale.position(Number(label))).toBeCloseTo(position, 3);
      },
    ),
  );
});

test("rounding noise on a constant is not drawn as a pattern", () => {
  const values = Float64Array.of(0.9, 0.9 + 1e-15);
  expect(new Set(colourLevels(values, rangeOf([values]))).size).toBe(1);
  expect(linearScale(rangeOf([values]), 5).ticks).toEqual([{ position: 0.5, label: "0.9" }]);
});

test("a profile runs from left to right, with a gap between separate parts", () => {
  const mesh = { ...curve(3, (s) => [3 * s]), cells: Int32Array.of(3, 2, 0, 1) };
  expect(
    profileOf(
      mesh,
      field(mesh, "u", "points", (x) => 2 * x),
    ).y,
  ).toEqual([0, 2, NaN, 4, 6]);
});

test("thinning a long curve keeps its spikes", () => {
  const x = Array.from({ length: 50_000 }, (_, index) => index);
  const { y } = thinCurve({ x, y: x.map((index) => Number(index === 31_415)) }, 100);
  expect(y.length).toBeLessThan(410);
  expect(Math.max(...y)).toBe(1);
});

test("each species gets a picture, whatever it lives on", async () => {
  const meshes = [
    wellMixed,
    lattice([1, 9]),
    lattice([1, 9], [1, 9]),
    cube(2),
    sheet(4, (a, b) => [a, b, a * b]),
    curve(5, (s) => [s, s, s * s]),
  ];
  const folder = await write(
    "png",
    framesOf(3, (t) => meshes.map((mesh, index) => piece(mesh, `../u${index}`, "points", (x) => x + t))),
  );
  meshes.forEach((_, index) => {
    const { width, data } = decode(folder.files.get(`___u${index}.png`));
    expect(width).toBeGreaterThan(500);
    expect(new Set(data).size).toBeGreaterThan(20);
  });
});

test("a study's plot is an SVG file with ticks at decades", async () => {
  const axis = { label: "h < 1", logarithmic: true };
  const plots = [
    {
      name: "orders",
      title: "A & B",
      x: axis,
      y: axis,
      curves: [{ label: "u", x: [1e-4, 1, 2], y: [1e-8, 1, 0] }],
    },
  ];
  const svg = (await write("svg", [], { plots })).text("orders.svg");
  expect(svg).toContain(">A &#38; B<");
  expect(svg).toContain(">0.001<");
  expect(svg).not.toMatch(/NaN|Infinity/);
});
