import { describe, expect, it } from "vitest";
import { reportsOf } from "../../../test/support/solve.js";

const AXES = ["x", "y", "z"];
const SIDES = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
];
const EXACT = ["2 + sin(2*x + 1)", "2 + sin(2*x + 1)*cos(y)", "2 + sin(2*x + 1)*cos(y + z)"];

/** A steady model whose solution is `e`. `tensor` and `velocity` take the name of the solution. */
function manufactured({
  dimension,
  cells,
  tensor,
  velocity,
  form = "conservative",
  walls,
  exact,
  periodic,
  ...options
}) {
  const axes = AXES.slice(0, dimension);
  const entry = (name, i, j) => tensor?.(name)[i][j] ?? Number(i === j);
  const diffusive = axes.map((_, i) =>
    axes.map((axis, j) => `(${entry("e", i, j)})*diff(e, ${axis})`).join(" + "),
  );
  const speed = (i) => `(${velocity?.("e")[i] ?? 0})`;
  const transport = axes.map((axis, i) => {
    const carried = form === "conservative" ? `diff(${speed(i)}*e, ${axis})` : `${speed(i)}*diff(e, ${axis})`;
    return `${carried} - diff(${diffusive[i]}, ${axis})`;
  });
  const condition = (kind, i, sign) =>
    ({
      value: { value: "e" },
      neumann: { diffusiveInflux: `${sign}*(${diffusive[i]})` },
      robin: { influx: `${sign}*(${diffusive[i]} - ${speed(i)}*e) + 3*(e - u)` },
      nonlinear: { diffusiveInflux: `${sign}*(${diffusive[i]}) + e^3 - u^3` },
    })[kind];
  const sides = axes.flatMap((axis, i) =>
    periodic?.includes(axis)
      ? []
      : SIDES[i].map((side, end) => [side, condition(walls[(2 * i + end) % walls.length], i, 2 * end - 1)]),
  );
  return {
    domain: {
      type: "box",
      ...Object.fromEntries(axes.map((axis, i) => [axis, [0, 1 + i / 4]])),
      cells: axes.map(() => cells),
      periodic,
    },
    define: { e: exact ?? EXACT[dimension - 1] },
    species: {
      u: {
        diffusion: axes.map((_, i) => axes.map((_, j) => entry("u", i, j))),
        ...(velocity && { velocity: velocity("u"), form }),
        reaction: `e - u + ${transport.join(" + ")}`,
        initial: 2,
        boundary: Object.fromEntries(sides),
      },
    },
    discretisation: { type: "grid", ...options },
    report: { error: "norm(u - e)" },
  };
}

const ALL_WALLS = ["value", "robin", "neumann", "nonlinear"];
const scalar = (formula) => [
  [formula, 0, 0],
  [0, formula, 0],
  [0, 0, formula],
];

const CASES = {
  "values and Robin conditions on a line": { dimension: 1, walls: ALL_WALLS },
  "every condition on a rectangle": { dimension: 2, walls: ALL_WALLS },
  "every condition on a block": { dimension: 3, walls: ALL_WALLS, cells: 8 },
  "a periodic axis": {
    dimension: 2,
    walls: ALL_WALLS,
    periodic: ["x"],
    exact: "2 + sin(2*pi*x + y)",
    tensor: () => scalar("2 + cos(2*pi*x)"),
  },
  "variable diffusion": { dimension: 2, walls: ALL_WALLS, tensor: () => scalar("1 + x*y") },
  "solution-dependent diffusion": { dimension: 2, walls: ALL_WALLS, tensor: (u) => scalar(`1 + ${u}^2`) },
  "a full tensor": {
    dimension: 2,
    walls: ALL_WALLS,
    tensor: () => [
      ["2 + x", 0.7],
      [0.7, 1],
    ],
  },
  "conservative convection": { dimension: 2, walls: ALL_WALLS, velocity: () => ["1 + x", "-2*y - x"] },
  "advective convection": {
    dimension: 2,
    walls: ALL_WALLS,
    velocity: () => ["1 + x", "-2*y - x"],
    form: "advective",
  },
  "Burgers' flux": { dimension: 1, walls: ["value"], velocity: (u) => [`${u}/2`] },
  "dominant convection": {
    dimension: 2,
    walls: ["value"],
    tensor: () => scalar(1e-6),
    velocity: () => ["1 + x", -1],
  },
};

describe.each(["central", "ecdf"])("the %s stencil is second order with", (stencil) => {
  it.each(Object.entries(CASES))("%s", async (_, { cells = 24, ...description }) => {
    const errorAt = async (count) =>
      (await reportsOf(manufactured({ ...description, stencil, cells: count }))).error;
    expect(Math.log2((await errorAt(cells)) / (await errorAt(2 * cells)))).toBeGreaterThan(1.85);
  });
});

describe("the spectral stencil", () => {
  it.each(["conservative", "advective"])(
    "is exact to rounding for smooth data, with %s convection",
    async (form) => {
      const description = {
        ...{ dimension: 2, cells: 24, stencil: "spectral", periodic: ["x"], walls: [], form },
        exact: "exp(sin(2*pi*x)/2)*cos(pi*y/1.25)",
        velocity: () => ["1 + cos(2*pi*x)", 0],
      };
      const model = {
        ...manufactured(description),
        report: { error: "norm(u - e)", between: "at(u - e, 0.123, 1.25)" },
      };
      model.species.u.boundary = "closed";
      const { error, between } = await reportsOf(model);
      expect(Math.max(error, Math.abs(between))).toBeLessThan(1e-9);
    },
  );
});
