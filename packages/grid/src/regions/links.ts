// The faces between the members of a home.
import type { Form, Unknown } from "@morphogen/assembly";
import { gradientName, type Species } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { unknownFrom } from "../lattice/points.js";
import { ahead, behind, faceFluxes } from "../scheme/face-fluxes.js";
import type { Tile } from "./complex.js";
import type { Home, Row } from "./home.js";
import type { Layout } from "./layout.js";
import { grouped, knownOf, readingOf, sitesAt, type Spot } from "./spots.js";

const BESIDE_WALL = ["#wall before", "#wall after"] as const;

/**
 * A face, as seen from the member `tile`. One on an edge of the box is seen from both of its members, each of which
 * takes the other as if it lay straight on, and carries its share of the flux.
 */
interface Link extends Spot {
  /** The members before and after it along the axis. */
  readonly ends: readonly [Tile, Tile];
  readonly distance: number;
  readonly bent: boolean;
}

function linksAlong(home: Home, axis: number): Link[] {
  const { complex } = home;
  const depth = (along: number): number => complex.lattice[along].margin * complex.lattice[along].spacing;
  const links: Link[] = [];
  for (const tile of home.members) {
    if (!complex.extends(tile, axis)) continue;
    for (const sign of [-1, 1]) {
      const facet = complex.step(tile, axis, sign);
      const other = home.exitsThrough(facet).find((exit) => exit.axis !== axis || exit.sign !== sign);
      const bent = other?.axis !== axis;
      if (!other || (!bent && sign < 0)) continue;
      const ends = sign > 0 ? ([tile, other.member] as const) : ([other.member, tile] as const);
      const distance = bent ? depth(axis) + depth(other.axis) : complex.lattice[axis].spacing;
      const position = complex.position(facet);
      // On the edge itself, a formula could not tell which side is meant.
      if (bent) position[axis] -= sign / 4;
      const measure = complex.measure(facet) * (bent ? depth(axis) / distance : 1);
      links.push({ tile, position, measure, ends, distance, bent });
    }
  }
  return links;
}

/** The diffusion and the convection along one axis, of species that share a home. */
export function linkForms(layout: Layout, species: readonly Species[], axis: number): Form[] {
  const home = layout.homeOf(species[0]);
  const groups = grouped(linksAlong(home, axis), ({ bent, distance }) => `${bent} ${distance}`);
  return groups.flatMap((links) => formsOn(layout, species, axis, links));
}

function formsOn(layout: Layout, species: readonly Species[], axis: number, links: readonly Link[]): Form[] {
  const { complex, problem } = layout;
  const home = layout.homeOf(species[0]);
  const [{ distance, bent }] = links;
  const pair = (ends: readonly Tile[], weights: readonly number[]): Row =>
    ends.map((end, side) => [home.entry(end), weights[side]]);
  /** The member that follows one end, away from the face, or −1. */
  const beyond = ({ ends }: Link, side: number): Tile => {
    const next = complex.extends(ends[side], axis) ? complex.step(ends[side], axis, 4 * side - 2) : -1;
    return home.has(next) ? next : -1;
  };
  const jumpBeside = (link: Link, side: number): Row => {
    const next = beyond(link, side);
    if (next >= 0) return pair(link.ends.with(1 - side, next), [1, -1]);
    return problem.options.convection === "biased" ? pair(link.ends, [-1, 1]) : [];
  };
  const [mean, slope, before, after] = [
    ({ ends }: Link): Row => pair(ends, [0.5, 0.5]),
    ({ ends }: Link): Row => pair(ends, [-1 / distance, 1 / distance]),
    (link: Link): Row => jumpBeside(link, 0),
    (link: Link): Row => jumpBeside(link, 1),
  ].map((rowOf) => readingOf(links, rowOf));
  const unknown = species.flatMap((own): [string, Unknown][] => [
    [own.name, unknownFrom(own.name, mean)],
    [gradientName(own.name, axis), unknownFrom(own.name, slope)],
    [behind(own), unknownFrom(own.name, before)],
    [ahead(own), unknownFrom(own.name, after)],
  ]);
  const known = Object.fromEntries(
    BESIDE_WALL.map((name, side) => [name, knownOf(links, (link) => Number(beyond(link, side) < 0))]),
  );
  return faceFluxes(problem, species, {
    axis,
    distance,
    bent,
    sites: sitesAt(layout, links, { known, unknown: Object.fromEntries(unknown) }),
    besideWall: [sym(BESIDE_WALL[0]), sym(BESIDE_WALL[1])],
    gains: (signs) =>
      readingOf(links, ({ ends, measure }) =>
        pair(
          ends,
          ends.map((end, side) => (signs[side] * measure) / complex.measure(end)),
        ),
      ),
  });
}
