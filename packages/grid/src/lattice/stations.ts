import type { Line } from "./line.js";
import { OWN, polynomialTaps, seriesTaps, type Comb } from "./taps.js";

/** A row of points along one axis, and how a field is read there. */
export interface Stations {
  readonly count: number;
  readonly value: Comb;
  readonly slope: Comb;
  coordinate(point: number): number;
  measure(point: number): number;
}

export function atNodes(line: Line): Stations {
  return {
    count: line.size,
    value: OWN,
    slope: line.spectral ? seriesTaps(line, 1) : (node) => polynomialTaps(line, node, 3, 1),
    coordinate: (node) => line.coordinate(node),
    measure: (node) => line.measure(node),
  };
}

/** Face f lies between the nodes f and f + 1. */
export function atFaces(line: Line): Stations {
  return between(line, line.size - Number(!line.periodic), (face) => face + 0.5);
}

export function atCoordinate(line: Line, coordinate: number): Stations {
  const position = line.position(coordinate);
  const stations = between(line, 1, () => position);
  // Three nodes keep the slope second order away from the middle of two.
  const slope: Comb = line.spectral ? stations.slope : () => polynomialTaps(line, position, 3, 1);
  return { ...stations, slope, coordinate: () => coordinate };
}

export function atWall(line: Line, end: 0 | 1): Stations {
  return atCoordinate(line, end === 0 ? line.axis.from : line.axis.to);
}

function between(line: Line, count: number, position: (point: number) => number): Stations {
  const comb = (order: 0 | 1): Comb => {
    const taps = line.spectral ? seriesTaps(line, order) : (at: number) => polynomialTaps(line, at, 2, order);
    return (point) => taps(position(point));
  };
  return {
    count,
    value: comb(0),
    slope: comb(1),
    coordinate: (point) => line.coordinate(position(point)),
    measure: () => 1,
  };
}
