// The storage, the reactions and the reports on a cut mesh, as forms whose geometry is among the unknowns.
import {
  IDENTITY,
  type Evaluator,
  type Scheme,
  type Sites,
  type Test,
  type WeightedSites,
} from "@morphogen/assembly";
import { gradientName, type Model, type Observation, type Piece } from "@morphogen/core";
import { add, apply, div, mul, num, ONE, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import { counting, WHOLE_DOMAIN, type Box } from "@morphogen/mesh";
import { fixedAt, SiteNames } from "../scheme/layout.js";
import { project } from "../scheme/scheme.js";
import { weighing } from "../volumes/samplings.js";
import { GAUSS } from "../volumes/volumes.js";
import { EDGES, LEFT, PHASES, RIGHT } from "./cut-mesh.js";
import type { Ends } from "./ends.js";

export const [LOWER, UPPER, WIDTH] = ["#lower", "#upper", "#width"].map(sym);
export const IS_LEFT = apply("<", sym(`#0 ${PHASES}`), (LEFT + RIGHT) / 2);

/** In each cell, the cell's own values, or else the fields at `place`, which are linear within each phase. */
function cutSites({ species }: Model, { axes: [{ from, cells }] }: Box, place?: Expr): Sites {
  const sites = new SiteNames(cells);
  const neighbour = (block: string, shift: number): Expr => {
    // The left end of the interval follows the edges, as a fixed entry.
    const first = block === EDGES ? cells : 0;
    const indices = counting(cells).map((cell) =>
      cell + shift < 0 ? first : Math.min(cell + shift, cells - 1),
    );
    sites.unknown[`#${shift} ${block}`] = {
      block,
      sampling: shift === 0 ? IDENTITY : weighing(indices, [1]),
    };
    return sym(`#${shift} ${block}`);
  };
  const [before, lower, upper, after] = [-2, -1, 0, 1].map((shift) => neighbour(EDGES, shift));
  const index = sites.column("#cell", Float64Array.from(counting(cells)));
  const phase = neighbour(PHASES, 0);
  const [hasBefore, hasAfter] = [-1, 1].map((shift) =>
    apply(
      "and",
      apply("!=", index, shift < 0 ? 0 : cells - 1),
      apply("<", apply("abs", sub(neighbour(PHASES, shift), phase)), 0.5),
    ),
  );
  const span = mul(0.5, add(mul(hasBefore, sub(upper, before)), mul(hasAfter, sub(after, lower))));
  const centre = add(from, mul(0.5, add(lower, upper)));
  Object.assign(sites.derived, {
    x: place ?? centre,
    "#lower": add(from, lower),
    "#upper": add(from, upper),
    "#width": sub(upper, lower),
  });
  for (const { name } of species) {
    const [behind, own, ahead] = [-1, 0, 1].map((shift) => neighbour(name, shift));
    const rise = add(mul(hasBefore, sub(own, behind)), mul(hasAfter, sub(ahead, own)));
    const slope = apply("if", apply(">", span, 0), div(rise, span), 0);
    sites.derived[gradientName(name, 0)] = slope;
    sites.derived[name] = place ? add(own, mul(slope, sub(place, centre))) : own;
  }
  return sites;
}

/** The length of each cell that lies in a region, which consists of cells of the uniform mesh. */
export function lengthWithin({ axes: [{ from, to, cells }], regions }: Box, name: string): Expr {
  if (name === WHOLE_DOMAIN) return WIDTH;
  const edge = (cell: number): number => from + ((to - from) * cell) / cells;
  const holds = (cell: number): boolean =>
    cell >= 0 && cell < cells && (regions.get(name)?.contains([edge(cell + 0.5), 0, 0]) ?? false);
  const ends = [...counting(cells + 1)].filter((cell) => holds(cell) !== holds(cell - 1));
  const clipped = (cell: number): Expr => apply("min", apply("max", edge(cell), LOWER), UPPER);
  return add(...ends.flatMap((cell, at) => (at % 2 ? sub(clipped(cell), clipped(ends[at - 1])) : [])));
}

function sitesFor(model: Model, box: Box, observation: Observation): WeightedSites[] {
  if (observation.kind === "at")
    return [{ sites: cutSites(model, box, num(observation.point[0])), weight: ONE }];
  const length = lengthWithin(box, observation.region);
  if (observation.kind !== "accurate-integral") return [{ sites: cutSites(model, box), weight: length }];
  return GAUSS.map(({ place, weight }) => ({
    sites: cutSites(model, box, add(LOWER, mul(place, WIDTH))),
    weight: mul(weight, length),
  }));
}

function display({ species }: Model, { axes: [{ from }] }: Box, evaluator: Evaluator): Piece[] {
  const phases = evaluator.block(PHASES);
  const edges = Float64Array.from(
    [0, ...evaluator.block(EDGES).subarray(0, phases.length)],
    (edge) => from + edge,
  );
  const cut = phases.findIndex((phase) => phase > (LEFT + RIGHT) / 2);
  const fields = species.map(({ name }) => ({
    name,
    location: "cells" as const,
    components: 1,
    values: evaluator.block(name).subarray(0, phases.length),
  }));
  return [
    {
      region: WHOLE_DOMAIN,
      mesh: { kind: "lattice", edges: [edges] },
      fields,
      interfaces: cut > 0 ? [edges[cut]] : [],
    },
  ];
}

/** @param start The mesh on which formulas are represented. */
export function cutScheme(
  model: Model,
  box: Box,
  { blocks, influxes }: Ends,
  start: () => { edges: Float64Array; phases: Float64Array },
): Scheme {
  const { from, cells } = box.axes[0];
  const sites = cutSites(model, box);
  const test = (block: string, integrand: Expr): Test => ({ block, sampling: IDENTITY, integrand });
  return {
    description: `fvm on ${cells} cells, cut at a moving interface`,
    blocks: [
      ...blocks,
      { name: EDGES, size: cells, fixed: [fixedAt([Float64Array.of(from)], ZERO)] },
      { name: PHASES, size: cells },
    ],
    forms: [
      ...influxes,
      {
        tag: "storage",
        sites,
        tests: [
          ...model.species.map(({ name }) => test(name, mul(WIDTH, sym(name)))),
          ...[EDGES, PHASES].map((block) => test(block, sym(`#0 ${block}`))),
        ],
      },
      {
        tag: "reaction",
        sites,
        tests: model.species.map(({ name, reaction }) => test(name, mul(WIDTH, reaction))),
      },
    ],
    sitesFor: (observation) => sitesFor(model, box, observation),
    represent(formulas, evaluator) {
      const { edges, phases } = start();
      const rule = GAUSS.map(({ place, weight }) => {
        const points = edges.map((edge, cell) => from + place * edge + (1 - place) * (edges[cell - 1] ?? 0));
        return { sites: fixedAt([points], ZERO).sites, share: weight };
      });
      const means = Object.entries(formulas).map(
        ([name, formula]) => [name, project(evaluator, rule, formula)] as const,
      );
      return { ...Object.fromEntries(means), [EDGES]: edges, [PHASES]: phases };
    },
    display: (evaluator) => display(model, box, evaluator),
  };
}
