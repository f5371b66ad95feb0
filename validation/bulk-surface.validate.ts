// Egger, Fellner, Pietschmann and Tang: coupled volume–surface systems with a discrete entropy.
import { simplexMesh } from "@morphogen/mesh";
import { expect, it } from "vitest";
import Delaunator from "../packages/mesh/node_modules/delaunator/index.js";
import { reportsOf, solve } from "../test/support/solve.js";
import { distances, givenMesh, levelsOf, onVertices, prolong } from "./linear-fields.js";
import { columnOf, expectNear, valuesOf } from "./support.js";

const ring = (count, index) =>
  Array.from(
    { length: count },
    (_, k) => (2 * Math.PI * (k + (index < 5 ? 0.37 * index : 0))) / count,
  ).flatMap((angle) => [Math.cos(angle), Math.sin(angle)].map((part) => (part * (index + 1)) / 6));
const points = Float64Array.of(0, 0, ...[8, 16, 23, 30, 36, 32].flatMap(ring));
const coarsest = simplexMesh({
  dimension: 2,
  spaceDimension: 2,
  points,
  cells: Int32Array.from(new Delaunator(points).triangles),
});
const meshes = levelsOf(coarsest, 5, { snap: ([x, y]) => [x / Math.hypot(x, y), y / Math.hypot(x, y), 0] });

const euler = (end, step) => ({ end, step, integrator: "implicit-euler" });
const twoSpecies = {
  domain: "given",
  discretisation: { type: "fem", projection: "l2" },
  species: {
    L: { diffusion: 0.01, initial: "(x^2 + y^2)/2" },
    l: { region: "boundary", diffusion: 0.02, initial: "(1 + x)/2" },
  },
  exchanges: [{ from: "L", to: "l", rate: "4*L - 2*l" }],
};
const run = (level, more) => solve({ ...twoSpecies, ...more }, givenMesh(meshes[level]));

async function fieldsAt(level, step) {
  const { final } = await run(level, { time: euler(2, step), output: { every: 2 } });
  return ["L", "l"].map((name) => onVertices(meshes[level], final.pieces, name));
}

/** L and ℓ in L², then in H¹. */
function row(level, a, b) {
  const gaps = ["", "boundary"].map((region, k) => distances(meshes[level], region, a[k], b[k]));
  return [...gaps.map(({ value }) => value), ...gaps.map(({ value, slope }) => Math.hypot(value, slope))];
}

it("converges in space as published", async () => {
  const published = [
    [0.0066, 0.0029, 0.1193, 0.039],
    [0.0018, 0.0007, 0.0608, 0.0195],
    [0.0005, 0.0002, 0.0306, 0.0097],
  ];
  const rows = [];
  for (let level = 1, coarse = await fieldsAt(0, 0.01); level <= 5; level++) {
    const fine = await fieldsAt(level, 0.01);
    rows.push(
      row(
        level,
        fine,
        coarse.map((values) => prolong(meshes[level - 1], values)),
      ),
    );
    coarse = fine;
  }
  published.forEach((values, level) =>
    values.forEach((value, k) =>
      expectNear(`level ${level}, column ${k}`, rows[level][k], value, Math.max(1e-4, 0.12 * value)),
    ),
  );
  rows[4].forEach((value, k) =>
    expectNear(`rate ${k}`, Math.log2(rows[3][k] / value), k < 2 ? 2 : 1, k < 2 ? 0.05 : 0.03),
  );
});

it("meets the continuous solution at t = 2", async () => {
  const report = {
    east: "at(l, 1, 0)",
    north: "at(l, 0, 1)",
    centre: "at(L, 0, 0)",
    membrane: "integral(l)",
  };
  const { reports } = (await run(3, { time: { end: 2, step: 0.01 }, report })).summary;
  for (const [name, value] of Object.entries({
    east: 0.967049,
    north: 0.51984,
    centre: 0.039998,
    membrane: 3.26625,
  }))
    expectNear(name, reports[name], value, 3e-4);
});

it("converges in time at first order", async () => {
  const expected = [
    [0.00868, 0.00314, 0.1018, 0.00392],
    [0.00462, 0.00162, 0.0495, 0.00203],
    [0.00238, 0.00082, 0.0244, 0.00103],
    [0.00121, 0.00041, 0.0121, 0.00052],
  ];
  const fields = [];
  for (let k = 0; k <= 5; k++) fields.push(await fieldsAt(3, 2 ** -k));
  const rows = fields.slice(1).map((finer, k) => row(3, fields[k], finer));
  expected.forEach((values, k) =>
    values.forEach((value, at) =>
      expectNear(`step ${2 ** -k}, column ${at}`, rows[k][at], value, 0.03 * value),
    ),
  );
  rows[4].forEach((value, at) => expectNear(`rate ${at}`, Math.log2(rows[3][at] / value), 1, 0.03));
});

it("keeps its mass while the entropy decays at the predicted rate", async () => {
  const report = {
    mass: "integral(L) + integral(l)",
    E: "entropy",
    exact: "2*norm(L - 0.25)^2 + norm(l - 0.5)^2",
  };
  const floors = [];
  for (const level of [0, 1, 2]) {
    const { series } = await run(level, { time: euler(500, 0.5), output: { every: 0.5 }, report });
    const [mass, entropy] = ["mass", "E"].map((name) => columnOf(series, name));
    expectNear("mass drift", Math.max(...mass.map((value) => Math.abs(value / mass[0] - 1))), 0, 1e-11);
    expect(entropy.every((value, step) => step === 0 || value < entropy[step - 1])).toBe(true);
    if (level > 0) expectNear("decay", Math.log(entropy[200] / entropy[400]) / 100, 0.04368, 1e-4);
    floors.push(columnOf(series, "exact").at(-1));
  }
  for (const level of [0, 1])
    expectNear("fall of the geometric error", floors[level] / floors[level + 1], 16, 2);
  expectNear(
    "c₀",
    (await run(2, { time: euler(1, 1), report: { rate: "decayRate" } })).summary.reports.rate,
    0.04392,
    1e-4,
  );
});

it("follows the four species of Lgl", async () => {
  const names = ["L", "P", "l", "p"];
  const model = {
    domain: { type: "given", regions: { patch: { of: "boundary", where: "x < 0" } } },
    species: {
      L: { diffusion: 0.01, initial: "x*sin(x + 1) + 0.5" },
      P: { diffusion: 0.02, initial: "(2 - x)*cos(x + 1) + 0.5" },
      l: { region: "boundary", diffusion: 0.02, initial: "0.3*(2 - y) + 1" },
      p: { region: "patch", diffusion: 0.04, initial: "0.4*y + 1" },
    },
    exchanges: [
      ["L", "P", "2*L - P"],
      ["L", "l", "4*L - 2*l"],
      ["l", "p", "3*l - p"],
      ["P", "p", "3*P - p"],
    ].map(([from, to, rate]) => ({ from, to, rate })),
  };
  const reporting = (take) => Object.fromEntries(names.map((name) => [name, `${take}(${name})`]));
  const early = await run(3, {
    ...model,
    time: euler(3, 0.01),
    output: { every: 0.01 },
    report: reporting("integral"),
  });
  const table = {
    13: [2.0735, 4.6936, 8.8829, 4.6713],
    156: [2.0844, 4.0802, 7.1019, 7.0548],
    300: [2.002, 3.9483, 7.0006, 7.3703],
  };
  for (const [step, values] of Object.entries(table))
    values.forEach((value, k) =>
      expectNear(`∫${names[k]} after ${step} steps`, early.series.rows[step][k + 1], value, 1e-3 * value),
    );
  expect(valuesOf(early, "p")).toHaveLength(129);
  for (const take of ["minimum", "maximum", "equilibrium"]) {
    const { reports } = (await run(3, { ...model, time: euler(2000, 50), report: reporting(take) })).summary;
    [1, 2, 2, 6].forEach((share, k) =>
      expectNear(`${take} of ${names[k]}/${share}`, reports[names[k]] / share, 0.49758, 1e-4),
    );
  }
});

it("finds the slowest mode of the ball at second order", async () => {
  const errors = [];
  for (const refine of [0, 1, 2]) {
    const domain = { type: "ball", radius: 1, spacing: 0.4, refine };
    const { rate } = await reportsOf({
      ...twoSpecies,
      domain,
      time: euler(1, 1),
      output: { every: 1 },
      report: { rate: "decayRate" },
    });
    errors.push(Math.abs(rate / 2 - 0.0403908));
  }
  expectNear("order", Math.log2(errors[1] / errors[2]), 2, 0.15);
});
