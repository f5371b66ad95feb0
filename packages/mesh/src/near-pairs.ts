import type { MeshRegion } from "./domain.js";
import { simplexCount, type Vertices } from "./geometry.js";

/** Some simplices, with the positions of their vertices. */
export interface PlacedRegion extends MeshRegion, Vertices {}

const ROUNDING = 1e-9;
const FEW = 8;

/** For each simplex and axis, the least and the greatest coordinate. */
function boxesOf(region: PlacedRegion): Float64Array {
  const { dimension, simplices, points, spaceDimension } = region;
  const boxes = new Float64Array(simplexCount(region) * spaceDimension * 2);
  for (let first = 0, entry = 0; first < simplices.length; first += dimension + 1) {
    for (let axis = 0; axis < spaceDimension; axis++, entry += 2) {
      let least = Infinity;
      let most = -Infinity;
      for (let corner = 0; corner <= dimension; corner++) {
        const coordinate = points[simplices[first + corner] * spaceDimension + axis];
        least = Math.min(least, coordinate);
        most = Math.max(most, coordinate);
      }
      const slack = ROUNDING * Math.max(most - least, Math.abs(least));
      boxes[entry] = least - slack;
      boxes[entry + 1] = most + slack;
    }
  }
  return boxes;
}

/** Calls back with each pair of simplices whose boxes touch, by halving the first region again and again. */
export function forEachNearPair(
  a: PlacedRegion,
  b: PlacedRegion,
  visit: (first: number, second: number) => void,
): void {
  const size = 2 * a.spaceDimension;
  const [own, other] = [boxesOf(a), boxesOf(b)];
  const touches = (box: Float64Array, start: number, second: number): boolean => {
    for (let at = 0; at < size; at += 2)
      if (other[second * size + at] > box[start + at + 1] || other[second * size + at + 1] < box[start + at])
        return false;
    return true;
  };
  const box = new Float64Array(size);
  const descend = (firsts: readonly number[], seconds: readonly number[]): void => {
    let axis = 0;
    for (let at = 0; at < size; at += 2) {
      let least = Infinity;
      let most = -Infinity;
      for (let k = 0; k < firsts.length; k++) {
        least = Math.min(least, own[firsts[k] * size + at]);
        most = Math.max(most, own[firsts[k] * size + at + 1]);
      }
      box[at] = least;
      box[at + 1] = most;
      if (box[at + 1] - box[at] > box[axis + 1] - box[axis]) axis = at;
    }
    const near = seconds.filter((second) => touches(box, 0, second));
    const middle = box[axis] + box[axis + 1];
    const isLow = (first: number): boolean =>
      own[first * size + axis] + own[first * size + axis + 1] < middle;
    const low = Math.min(firsts.length, near.length) > FEW ? firsts.filter(isLow) : [];
    if (low.length > 0 && low.length < firsts.length) {
      descend(low, near);
      descend(
        firsts.filter((first) => !isLow(first)),
        near,
      );
      return;
    }
    for (const first of firsts)
      for (const second of near) if (touches(own, first * size, second)) visit(first, second);
  };
  const all = (region: MeshRegion): number[] =>
    Array.from({ length: simplexCount(region) }, (_, simplex) => simplex);
  descend(all(a), all(b));
}
