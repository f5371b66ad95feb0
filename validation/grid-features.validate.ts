// The grid against quadratic elements, on models that have no exact solution.
import { describe, it } from "vitest";
import { reportsOf } from "../test/support/solve.js";
import { expectAtLeast, expectAtMost, expectWithin } from "./support.js";

const box = (dimension, more) => (cells) => ({
  type: "box",
  ...Object.fromEntries([..."xyz"].slice(0, dimension).map((axis) => [axis, [0, 1]])),
  cells,
  ...more,
});
const halves = { west: "x < 0.5", east: "x > 0.5" };
const HILL = "1 + 0.5*cos(pi*x)*cos(pi*y)";
const pair = (u, v) => ({
  u: { diffusion: 0.1, initial: HILL, ...u },
  v: { diffusion: 0.05, initial: "1 + 0.3*cos(pi*x)", ...v },
});
const crossing = {
  type: "cross-diffusion",
  matrix: [
    ["v/10", "u/10"],
    ["v/20", "u/20"],
  ],
};
const ALL = ["central", "ecdf"];

/** Each has species u and v. `total` is conserved. */
const MODELS = {
  "cross-diffusion behind closed walls": {
    stencils: [...ALL, "spectral"],
    species: pair(),
    transport: crossing,
    total: "integral(u)",
  },
  "cross-diffusion with a value and a flux": {
    stencils: ALL,
    species: pair({ boundary: { left: { influx: "1 - u" } } }, { boundary: { right: { value: 0.7 } } }),
    transport: crossing,
  },
  "cross-diffusion with a flow": {
    stencils: ALL,
    species: pair({ velocity: [0.3, 0], boundary: { right: "outflow" } }),
    transport: crossing,
  },
  "taxis up a field that does not move": {
    stencils: ALL,
    species: pair({}, { diffusion: 0, initial: "x + y^2" }),
    transport: {
      type: "cross-diffusion",
      matrix: [
        [0, "-u/10"],
        [0, 0],
      ],
    },
    total: "integral(u)",
  },
  "a membrane all round an oblong box": {
    stencils: ALL,
    domain: box(2, { y: [0, 0.5] }),
    species: pair({}, { region: "boundary", velocity: ["0.2 - 0.8*y", "0.4*x - 0.2"] }),
    exchanges: [{ from: "u", to: "v", rate: "u^2 - v" }],
    total: "integral(u) + integral(v)",
  },
  "a membrane coupled by a condition and a reaction": {
    stencils: ALL,
    species: pair(
      { boundary: { top: { influx: "v - 2*u" } } },
      { region: "top", reaction: "2*u - v", diffusion: "0.05*u" },
    ),
    total: "integral(u) + integral(v)",
  },
  "a membrane with ends, on a fixed volume": {
    stencils: ALL,
    species: pair(
      { boundary: { top: { value: "1 - 0.5*cos(pi*x)" } } },
      { region: "top", boundary: { influx: "-v/5" } },
    ),
    exchanges: [{ from: "u", to: "v", rate: "u - v" }],
  },
  "a periodic membrane": {
    stencils: ALL,
    domain: box(2, { periodic: ["x"] }),
    species: pair({ initial: 1 }, { region: "bottom", initial: "1 + sin(2*pi*x)", velocity: [0.5, 7] }),
    exchanges: [{ from: "u", to: "v", rate: "u - v" }],
    total: "integral(u) + integral(v)",
  },
  "two membranes that meet at a corner": {
    stencils: ALL,
    species: pair({ region: "left" }, { region: "top" }),
    exchanges: [{ from: "u", to: "v", rate: "(u - v)/4" }],
    total: "integral(u) + integral(v)",
  },
  "cross-diffusion on a membrane": {
    stencils: ALL,
    species: pair({ region: "boundary" }, { region: "boundary" }),
    transport: crossing,
    total: "integral(u)",
  },
  "a membrane round a cube": {
    stencils: ALL,
    domain: box(3),
    cells: 6,
    species: pair({}, { region: "boundary" }),
    exchanges: [{ from: "u", to: "v", rate: "(u - 2*v)/4" }],
    total: "integral(u) + integral(v)",
  },
  "a store at the end of an interval": {
    stencils: ALL,
    domain: box(1),
    species: { u: { diffusion: 0.1, initial: "1 + x" }, v: { region: "right" } },
    exchanges: [{ from: "u", to: "v", rate: "u - v" }],
    total: "integral(u) + integral(v)",
  },
  "two halves with a flow and a shear": {
    domain: box(2, { regions: halves }),
    species: pair(
      { region: "west", velocity: [0.3, "0.1*x"] },
      {
        region: "east",
        diffusion: [
          [0.1, 0.03],
          [0.03, 0.1],
        ],
      },
    ),
    exchanges: [{ from: "u", to: "v", rate: "2*u - v" }],
    total: "integral(u) + integral(v)",
  },
  "a nucleus in a cell": {
    domain: box(2, { regions: { core: "abs(x - 0.5) < 0.25 and y > 0.25 and y < 0.5" } }),
    cells: 32,
    species: pair({}, { region: "core", reaction: "diff(u, x)", boundary: { influx: "-v/10" } }),
    exchanges: [{ from: "u", to: "v", rate: "3*u - v" }],
  },
  "a pool in a hole": {
    domain: box(2, { regions: { core: "x < 0.5 and y < 0.5", rest: "x > 0.5 or y > 0.5" } }),
    species: { u: { ...pair().u, region: "rest" }, v: { region: "core", uniform: true, initial: "x" } },
    exchanges: [{ from: "u", to: "v", rate: "(u - v)/5" }],
    total: "integral(u) + integral(v)",
  },
  "a patch of the boundary beside a part": {
    // The flux jumps at the end of the patch, so the order comes slowly.
    cells: 32,
    domain: box(2, { regions: { ...halves, cap: { of: "boundary", where: "y > 0.75" } } }),
    species: pair({ region: "west", form: "advective", velocity: [0, "0.2*y*(1 - y)"] }, { region: "cap" }),
    exchanges: [{ from: "u", to: "v", rate: "(2*u - v)/4" }],
  },
  "a part that begins on a periodic side": {
    domain: box(2, { regions: halves, periodic: ["x"] }),
    species: pair({ region: "west", boundary: { influx: "x - u/5" } }, { initial: 1 }),
    exchanges: [{ from: "u", to: "v", rate: "u - v" }],
  },
};

describe.each(Object.entries(MODELS))("%s", (_, given) => {
  const { stencils = ["central"], domain = box(2), cells = 16, total, ...model } = given;
  const weight = domain(1).y ? "(1 + x + 2*y^2)" : "(1 + x)";
  const report = {
    ...Object.fromEntries(
      ["u", "v"].flatMap((name) => [
        [`moment_${name}`, `integral(${weight}*${name}^2)`],
        [`norm_${name}`, `norm(${name})`],
      ]),
    ),
    total: total ?? 0,
  };
  const run = (count, discretisation, end = 0.5) =>
    reportsOf({
      ...model,
      domain: domain(count),
      discretisation,
      report,
      time: { end, step: 0.05, integrator: "implicit-euler" },
    });

  let reference;
  it.each(stencils)("on the %s stencil approaches fem", async (stencil) => {
    const slot = { type: "grid", stencil };
    reference ??= await run(Math.ceil(cells * (domain(1).z ? 1.25 : 2)), { type: "fem", order: 2 });
    const [start, coarse, fine] = [
      await run(cells, slot, 1e-9),
      await run(cells, slot),
      await run(2 * cells, slot),
    ];
    const errorOf = (found) =>
      Math.max(
        ...Object.keys(report).map(
          (name) => Math.abs(found[name] - reference[name]) / (reference[name] || 1),
        ),
      );
    expectAtLeast("fall of the error as the cells halve", errorOf(coarse) / errorOf(fine), 3);
    if (total) expectAtMost("change of mass", Math.abs(coarse.total - start.total), 1e-10);
  });
});

describe("studies on a grid with a membrane and cross-diffusion", () => {
  const model = (discretisation, more, u) => ({
    parameters: { k: 1 },
    domain: box(2)(12),
    discretisation,
    species: {
      ...pair({ reaction: "1 - u", ...u }, { reaction: "u - v" }),
      w: { region: "boundary", diffusion: 0.1, initial: "x" },
    },
    transport: { ...crossing, species: ["u", "v"] },
    exchanges: [{ from: "u", to: "w", rate: "k*u - w" }],
    time: { end: 0.25, step: 0.025, integrator: "implicit-euler" },
    report: { level: "integral(x*w)" },
    ...more,
  });
  const control = (region, u) => [
    {
      study: {
        type: "control",
        controls: { q: { region } },
        cost: [
          { type: "running", integrand: "q^2/10", region },
          { type: "terminal", integrand: "(w - 1)^2", region: "boundary" },
        ],
      },
    },
    u,
  ];
  it.each([
    ["steady", { time: undefined }],
    ["adi", { time: { end: 0.25, step: 0.002, integrator: "adi" } }],
    ["stability", { time: undefined, study: "stability", report: { level: "growth" } }],
    [
      "reduce",
      { study: { type: "reduce", reducer: { type: "pod-deim", rank: 6 }, train: { k: [0.8, 1.2] } } },
    ],
    ["control in the volume", ...control(undefined, { reaction: "q" })],
    ["control on a side", ...control("left", { boundary: { left: { influx: "q" } } })],
    [
      "fit",
      {
        study: {
          type: "fit",
          unknowns: { k: { min: 0.1 } },
          cost: [{ type: "terminal", integrand: "(w - 0.7)^2", region: "boundary" }],
        },
        report: { level: "k" },
      },
    ],
  ])("%s agrees with fem", async (name, more, u) => {
    const forElements = name === "adi" ? { time: { ...more.time, integrator: "implicit-euler" } } : more;
    const { level } = await reportsOf(model({ type: "fem", order: 2 }, forElements, u));
    expectWithin("", await reportsOf(model("grid", more, u)), { level }, 0.02);
  });
});
