// One row for each feature of a model. Each has an exact solution.
import { fileURLToPath } from "node:url";
import { flat, LINE, POINT, SPHERE, SQUARE } from "./columns.js";
import { expectConvergence, fitted } from "./exact.js";

const RAMP = fileURLToPath(new URL("ramp.csv", import.meta.url));

const solutionOn = (place) => `2 + (0.5 + t)*${place.wave}`;
const errorOf = (exact) =>
  Object.entries(exact)
    .map(([name, U]) => `norm(${name} - (${U}))`)
    .join(" + ");

/** `describe` gets the place and its usual solution, and returns the model with its solutions under `exact`. */
function row(name, placeFor, describe) {
  return {
    name,
    check({ slot, home }) {
      const place = placeFor(home, slot);
      const { exact, domain, ...model } = describe(place, solutionOn(place));
      return expectConvergence(slot, (level) => ({
        report: exact && { error: errorOf(exact) },
        domain: place.domain(level) && { ...place.domain(level), ...domain },
        ...model,
      }));
    },
  };
}

const atHome = (home) => home;
const inSpace = (home) => (home === POINT ? SQUARE : home);
const on = (place) => () => place;
/** For waves so high that no constants on the usual cells come within the bound. */
const fineForConstants = (_, { order }) => (order === 0 ? flat(2, 12) : SQUARE);

const alone = (place, U, species, more) => ({
  species: { u: fitted(place, U, { diffusion: 0.2, reaction: "-u^2/4", ...species }) },
  exact: { u: U },
  ...more,
});
const single = (name, placeFor, keys) => row(name, placeFor, (place, U) => alone(place, U, keys(place)));

const SLOPED = "2 + (0.5 + t)*sin(1 + 2*x - y)";
/** D ∂u/∂n on the sides of the unit square. */
const onSides = (condition) =>
  Object.fromEntries(
    [
      ["left", "-", "x"],
      ["right", "", "x"],
      ["bottom", "-", "y"],
      ["top", "", "y"],
    ].map(([side, sign, axis]) => [side, condition(`${sign}0.2*diff(${SLOPED}, ${axis})`, sign, axis)]),
  );
const walled = (name, species) => row(name, on(SQUARE), (place) => alone(place, SLOPED, species));
const THROUGH = { x: 0.4, y: -0.2 };

function twoSpecies(place, U, more) {
  const V = `3 - (0.5 + t)*${place.wave}`;
  const gain = (sign, name, exact) => {
    const species = fitted(place, exact, { name, diffusion: 0.2 });
    return { ...species, reaction: `${species.reaction} ${sign} (${more.lost(`(${U})`, `(${V})`)})` };
  };
  return { species: { u: gain("+", "u", U), v: gain("-", "v", V) }, exact: { u: U, v: V }, ...more.model };
}

const TERMS = [
  single("nonlinear reaction", atHome, () => ({})),
  single("variable diffusion", inSpace, () => ({ diffusion: "0.2*(1 + x^2 + t)" })),
  single("nonlinear diffusion", inSpace, () => ({ diffusion: "0.05*u^2" })),
  single("diagonal tensor", inSpace, ({ axes }) => ({ diffusion: axes.map((_, at) => 0.1 + 0.3 * at) })),
  row("sheared tensor", inSpace, (place) =>
    alone(place, place === SPHERE ? "2 + t*x" : "2 + (0.5 + t)*(sin(pi*x)*sin(pi*y))^2", {
      diffusion: place.axes.map((_, i) =>
        place.axes.map((_, j) => (i === j ? [0.2, 0.3, 0.1][i] : i + j === 1 ? 0.1 : 0)),
      ),
    }),
  ),
  single("conservative flow", inSpace, ({ flow }) => ({ velocity: flow })),
  single("advective flow", inSpace, ({ flow }) => ({
    velocity: flow,
    form: "advective",
    ...(flow.length < 3 && { boundary: "outflow" }),
  })),
  single("flow without diffusion", inSpace, ({ flow }) => ({ velocity: flow, diffusion: 0 })),
  single("nonlinear flow", inSpace, (place) => ({
    velocity: place === SPHERE ? ["-u*y/6", "u*x/6", 0] : place.flow.map((speed) => `u/2*(${speed})`),
  })),
  row("gradient in a reaction", inSpace, (place, U) => {
    const { species, exact } = alone(place, U, {});
    const reaction = `${species.u.reaction} + (diff(u, x) - ${place.slope(U, "x")})/2`;
    return { species: { u: { ...species.u, reaction } }, exact };
  }),
];

const WALLS = [
  walled("`value`", { boundary: { value: SLOPED } }),
  walled("`value` that names a species", { boundary: { value: `(u + ${SLOPED})/2` } }),
  walled("`influx`, Robin", { boundary: onSides((flux) => ({ influx: `${flux} + ${SLOPED} - u` })) }),
  walled("`influx` with a flow", {
    velocity: Object.values(THROUGH),
    boundary: onSides((flux, sign, axis) => ({
      influx: `${flux} - (${sign}(${THROUGH[axis]}))*(${SLOPED})`,
    })),
  }),
  walled("`diffusiveInflux`", {
    velocity: Object.values(THROUGH),
    boundary: onSides((flux) => ({ diffusiveInflux: flux })),
  }),
  single("`outflow`", on(SQUARE), () => ({ velocity: Object.values(THROUGH), boundary: "outflow" })),
  row("periodic", on(flat(2, 8)), (place) =>
    alone(
      place,
      "2 + (0.2 + t)*sin(2*pi*x + 1)",
      { velocity: [0.4, 0.1] },
      { domain: { periodic: ["x", "y"] } },
    ),
  ),
];

const COMPARTMENTS = [
  row("exchange", atHome, (place, U) =>
    twoSpecies(place, U, {
      lost: (u, v) => `${u}^2 - ${v}`,
      model: { exchanges: [{ from: "u", to: "v", rate: "u^2 - v" }] },
    }),
  ),
  row("uniform species", atHome, (place, U) => {
    const { species } = alone(place, U, {});
    const u = { ...species.u, reaction: `${species.u.reaction} + 2*(pool - 1 - t)` };
    const pool = { uniform: true, initial: 1, reaction: place === POINT ? `1 + u - (${U})` : "u - 1" };
    return { species: { u, pool }, exact: { u: U, pool: "1 + t" } };
  }),
  row("exchange with a pool at a wall", on(SQUARE), (place) => {
    const U = "2 + t + x^2";
    return {
      species: {
        u: fitted(place, U, { diffusion: 0.2 }),
        pool: { uniform: true, initial: 3.4, reaction: 1.4 },
      },
      exchanges: [{ from: "pool", to: "u", rate: "pool - u", region: "right" }],
      exact: { u: U, pool: "3.4 + t" },
    };
  }),
  row("species on a region", fineForConstants, (place) => {
    const U = "2 + t + x^2*cos(pi*y)";
    const W = "2 + t + 1.4*cos(pi*y)";
    const bound = fitted({ ...place, axes: ["y"] }, W, { name: "w", diffusion: 0.1 });
    return {
      species: {
        u: fitted(place, U, { diffusion: 0.2 }),
        w: { ...bound, region: "right", reaction: `${bound.reaction} + 0.4*cos(pi*y)` },
      },
      exchanges: [{ from: "w", to: "u", rate: "w - u" }],
      exact: { u: U, w: W },
    };
  }),
  row("tissue", on(SQUARE), (place) => {
    const u = fitted(place, "t + cos(pi*x)", { diffusion: 0.2 });
    const U = "t + cos(pi*x) - 0.2*pi*(cell == 2)";
    return {
      tissue: { cells: [2, 1] },
      species: { u: { ...u, initial: U, permeability: 1 } },
      exact: { u: U },
    };
  }),
];

/** Two species that mix by Fick's law with D = 0.2, as both laws of mixtures reduce to. */
function binaryMixture(place, transport) {
  const wave = `0.4*${place.wave}*exp(-0.2*${place === SPHERE ? 2 : "2*pi^2"}*t)`;
  const exact = { a: `0.5 + ${wave}`, b: `0.5 - ${wave}` };
  return { species: { a: { initial: exact.a }, b: { initial: exact.b } }, transport, exact };
}

function twoPhases(friction, [a, b] = ["closed", "closed"]) {
  const phase = (potentials) => ({ type: "stefan-maxwell", frictions: [["a", "b", friction]], potentials });
  return {
    species: { a: { initial: 0.5, boundary: a }, b: { initial: 0.5, boundary: b } },
    transport: { type: "two-phase", position: 0.3, left: phase({ a: 1 }), right: phase({ b: 1 }) },
    time: { end: 60, step: 0.25 },
    report: { error: "abs(interface - 0.5)" },
  };
}

/** An interface rests at 0.5 with 0.8 of a on its left and 0.2 on its right, while a flows through at this rate. */
const CROSSING = 0.8 * Math.exp(-0.5) - 0.2 * Math.exp(0.5);
const HELD = [1, -1].map((sign) => ({
  left: { value: 0.5 + sign * (0.3 + CROSSING / 2) },
  right: { value: 0.5 - sign * (0.3 + CROSSING / 2) },
}));

const TRANSPORT = [
  row("`cross-diffusion`", inSpace, (place, U) => {
    const V = `3 - (0.5 + t)*${place.wave}`;
    const transport = {
      type: "cross-diffusion",
      matrix: [
        [0, "-u/20"],
        [0, 0],
      ],
    };
    // ∇v = −∇u, so the law adds u/20 to the diffusivity of u.
    const u = { ...fitted(place, U, { diffusion: "0.1 + u/20" }), diffusion: 0.1 };
    const v = fitted(place, V, { name: "v", diffusion: 0.2 });
    return { species: { u, v }, transport, exact: { u: U, v: V } };
  }),
  row("`size-exclusion`", inSpace, (place) =>
    binaryMixture(place, { type: "size-exclusion", diffusivities: [["a", "b", 0.2]] }),
  ),
  row("`stefan-maxwell`", inSpace, (place) =>
    binaryMixture(place, { type: "stefan-maxwell", frictions: [["a", "b", 5]] }),
  ),
  row("`two-phase`", on(LINE), () => twoPhases(0.01)),
  row("`two-phase` with open walls", on(LINE), () => twoPhases(1, HELD)),
];

const FILES = [
  row("initial values from a file", on(LINE), () => ({
    species: { u: { initial: { file: RAMP }, reaction: 1 } },
    exact: { u: "1 + 2*x + t" },
  })),
  row("input from a file", on(LINE), () => ({
    inputs: { ramp: { file: RAMP } },
    species: { u: { reaction: "4*ramp" } },
    exact: { u: "4*t*(1 + 2*x)" },
  })),
];

const DISK = {
  ...SQUARE,
  domain: (level) => ({ type: "disk", spacing: 0.3 / 2 ** level }),
  wave: "cos(pi*(x^2 + y^2))/2",
};
const TORUS = {
  axes: [],
  domain: (level) => ({ type: "torus", radius: 1, tube: 0.5, spacing: 0.22 / 2 ** level }),
};

const DOMAINS = [
  single("interval", on(LINE), ({ flow }) => ({ velocity: flow })),
  single(
    "box in 3-D",
    (_, slot) => flat(3, slot.type === "grid" ? 4 : 3),
    () => ({}),
  ),
  single("mesh of a disk", on(DISK), () => ({})),
  single("sphere", on(SPHERE), () => ({})),
  row("torus", on(TORUS), () => {
    // The height on a torus has the Laplacian −(2ρ − R) z/(ρ r²).
    const reaction = "z + 0.2*(0.5 + t)*z*4*(2 - 1/hypot(x, y))";
    return { species: { u: { diffusion: 0.2, reaction, initial: "z/2" } }, exact: { u: "(0.5 + t)*z" } };
  }),
];

export const FEATURE_TABLES = [
  { title: "Terms", rows: TERMS },
  { title: "Boundaries", rows: WALLS },
  { title: "Compartments and transport laws", rows: [...COMPARTMENTS, ...TRANSPORT] },
  { title: "Domains and files", rows: [...DOMAINS, ...FILES] },
];
