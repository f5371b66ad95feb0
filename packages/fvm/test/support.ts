import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { pairCoefficients } from "@morphogen/testkit";

export const PAIRS = [
  ["a", "b", 0.2],
  ["a", "c", 1],
  ["b", "c", 0.1],
];
export const SOLID = { type: "size-exclusion", diffusivities: PAIRS };
export const GAS = { type: "stefan-maxwell", frictions: PAIRS };

export const line = (cells, more = {}) => ({ type: "box", x: [0, 1], cells, ...more });
export const lawNamed = (name) => createScope({ plugins: defaultPlugins }).find("transports", name);
export const optionsFor = (species) => pairCoefficients(species).map((diffusivities) => ({ diffusivities }));
export const column = ({ series }, name) => series.rows.map((row) => row[series.columns.indexOf(name)]);
export const driftOf = (outcome) =>
  Math.max(
    ...["massA", "massC"].flatMap((name) =>
      column(outcome, name).map((mass, _, [first]) => Math.abs(mass - first)),
    ),
  );
export const valuesOf = ({ final }) => final.pieces[0].fields.map(({ values }) => values);

/** Three species on a line, of which b starts flat. */
export const uphill = (transport, cells, time) => ({
  domain: line(cells),
  species: {
    a: { initial: "0.25 + 0.2*cos(pi*x)" },
    b: { initial: 0.4 },
    c: { initial: "0.35 - 0.2*cos(pi*x)" },
  },
  transport,
  time,
});

/** A solid beside its vapour, which holds `ratios` times as much of each species in equilibrium. */
export const twoPhases = (ratios, cells, time) => ({
  domain: line(cells),
  species: {
    a: { initial: "(1 + cos(pi*x))/4" },
    b: { initial: "(1 + cos(pi*x))/4" },
    c: { initial: "(1 - cos(pi*x))/2" },
  },
  transport: {
    type: "two-phase",
    position: 0.51,
    left: SOLID,
    right: {
      ...GAS,
      potentials: Object.fromEntries(["a", "b", "c"].map((name, i) => [name, `ln(${ratios[i]})`])),
    },
  },
  time,
  report: {
    X: "interface",
    H: "entropy",
    massA: "integral(a)",
    massC: "integral(c)",
    excess: "maximum(abs(a + b + c - 1))",
  },
});

/** The flux of a law through one face of unit length, with the coefficients of `PAIRS`. */
export function fluxThrough(law, left, right, distance = 1) {
  const out = new Float64Array(left.length);
  law.flux({ left, right, distance, coefficients: law.coefficients.map(({ value }) => value) }, out);
  return [...out];
}

/** Keller–Segel cells gather in their own attractant. */
export const kellerSegel = (domain, discretisation) => ({
  domain,
  species: { n: { initial: "1 + 0.5*cos(pi*x)*cos(pi*y)" }, c: { initial: 1, reaction: "2*(n - c)" } },
  transport: {
    type: "cross-diffusion",
    matrix: [
      [0.1, "-0.4*n"],
      [0, 0.2],
    ],
  },
  discretisation,
  time: { end: 0.5 },
  report: { probe: "at(n, 0.2, 0.1)", spread: "norm(n - 1)", mass: "integral(n)" },
});
