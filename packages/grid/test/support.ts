import { parseFormula } from "@morphogen/expr";
import { boxDomain, WHOLE_DOMAIN } from "@morphogen/mesh";
import { Arena, Vector } from "@morphogen/wasm";
import { discretiseFields } from "../src/discretise.js";
import { gridOptions } from "../src/options.js";

const arena = Arena.create();
const formula = (text) => parseFormula(String(text));

function conditionOf(given = { influx: 0 }) {
  const [[kind, text]] = Object.entries(given);
  return { kind, formula: formula(text) };
}

function diffusionOf(given) {
  if (!Array.isArray(given)) return given && { kind: "scalar", value: formula(given) };
  const rows = given.map((row, i) => (Array.isArray(row) ? row : given.map((_, j) => (i === j ? row : 0))));
  return { kind: "tensor", rows: rows.map((row) => row.map(formula)) };
}

function speciesOf([
  name,
  { diffusion, velocity, form = "conservative", reaction = 0, initial = 0, boundary = {} },
]) {
  const { default: elsewhere, ...regions } = boundary;
  return {
    ...{
      name,
      form,
      region: WHOLE_DOMAIN,
      uniform: false,
      reaction: formula(reaction),
      initial: formula(initial),
    },
    diffusion: diffusionOf(diffusion),
    velocity: velocity?.map(formula),
    boundary: {
      elsewhere: conditionOf(elsewhere),
      regions: Object.entries(regions).map(([region, condition]) => ({
        region,
        condition: conditionOf(condition),
      })),
    },
  };
}

/** The system of some species on a box whose sides are 1, 1.5 and 2 long. */
export function systemOf({
  cells,
  periodic = [],
  species,
  parameters = {},
  law = undefined,
  time = undefined,
  warnings = [],
  ...options
}) {
  const axes = cells.map((count, axis) => ({
    from: 0,
    to: 1 + axis / 2,
    cells: count,
    periodic: periodic.includes(axis),
  }));
  const context = {
    model: { parameters, inputs: [], exchanges: [], species: Object.entries(species).map(speciesOf) },
    bindings: {
      inputs: {},
      functions: {},
      transport: law && {
        kind: "matrix",
        species: Object.keys(species),
        matrix: law.map((row) => row.map(formula)),
      },
    },
    domain: boxDomain({ axes }),
    arena: arena.child(),
    services: { logger: { warn: (message) => warnings.push(message) } },
    time,
  };
  return discretiseFields(context, gridOptions.parse(options));
}

export function roughState(system, seed = 1) {
  return system.arena.vectorOf(
    Array.from({ length: system.size }, (_, i) => 1 + Math.sin(seed + 0.7 * i * i) / 2),
  );
}

export function rateOf(system, terms, u, t = 0.3) {
  const out = system.arena.vector(system.size);
  for (const term of terms) term.accumulate(t, u, 1, out);
  return out;
}

/** The largest difference, relative to the largest entry of `expected` or to 1. */
export function distance(found, expected) {
  const [a, b] = [found, expected].map((given) => Array.from(given instanceof Vector ? given.values : given));
  return Math.max(...a.map((value, i) => Math.abs(value - b[i]))) / Math.max(1, ...b.map(Math.abs));
}
