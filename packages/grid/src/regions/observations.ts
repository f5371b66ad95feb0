import type { Sites, WeightedSites } from "@morphogen/assembly";
import { InputError, type Observation } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { formatPoint, WHOLE_DOMAIN, type Point } from "@morphogen/mesh";
import { MEASURE } from "../lattice/points.js";
import { withinBox } from "../scheme/observations.js";
import type { Complex, Tile } from "./complex.js";
import { Junction } from "./junction.js";
import type { Layout } from "./layout.js";
import { centreOf, sitesAt, type Spot } from "./spots.js";

const GAUSS_POINTS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export function observationSites(layout: Layout, observation: Observation): WeightedSites[] {
  const { complex } = layout;
  const { kind, formula, region } = observation;
  const weighted = (sites: Sites): WeightedSites => ({ sites, weight: sym(MEASURE) });
  const place = region === WHOLE_DOMAIN ? "in the whole domain" : `on "${region}"`;
  if (kind === "at") {
    const spot = nearestSpot(complex, region, observation.point);
    layout.checkResidence([formula], [spot.tile], `at ${formatPoint(observation.point)}`);
    return [weighted(sitesAt(layout, [spot]))];
  }
  const tiles = complex.tilesOf(region);
  layout.checkResidence([formula], tiles, place);
  if (kind === "accurate-integral") {
    const spots = tiles.flatMap((tile) => gaussSpots(complex, tile));
    return [weighted(sitesAt(layout, spots))];
  }
  return Junction.covering(layout, tiles).map((junction) =>
    weighted(junction.sites(junction.conditions.reportedValues())),
  );
}

function gaussSpots(complex: Complex, tile: Tile): Spot[] {
  let spots = [centreOf(complex, tile)];
  for (const axis of complex.axes.filter((own) => complex.extends(tile, own))) {
    const [from, to] = complex.range(tile, axis);
    const positions = GAUSS_POINTS.map((share) => complex.lattice[axis].position(from + share * (to - from)));
    spots = spots.flatMap(({ position, measure }) =>
      positions.map((own) => ({ tile, position: position.with(axis, own), measure: measure / 2 })),
    );
  }
  return spots;
}

/** The cells only approximate a curved region, so a point may lie up to one of them outside. */
function nearestSpot(complex: Complex, region: string, point: Point): Spot {
  const { lattice } = complex;
  const wanted = withinBox(lattice, point);
  const closestIn = (tile: Tile): number[] =>
    wanted.map((coordinate, axis) => {
      const [from, to] = complex.range(tile, axis);
      return Math.max(from, Math.min(to, coordinate));
    });
  const cellsTo = (tile: Tile): number =>
    Math.hypot(
      ...closestIn(tile).map((coordinate, axis) => (coordinate - wanted[axis]) / lattice[axis].spacing),
    );
  const tile = complex
    .tilesOf(region)
    .reduce((best, other) => (cellsTo(other) < cellsTo(best) ? other : best));
  if (cellsTo(tile) > 1)
    throw new InputError(
      `The point ${formatPoint(point)} lies outside the region "${region}". Choose one in it.`,
    );
  const position = closestIn(tile).map((coordinate, axis) => lattice[axis].position(coordinate));
  return { tile, position, measure: 1 };
}
