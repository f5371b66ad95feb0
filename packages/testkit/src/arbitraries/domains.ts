import { AXES, type DiscretisationClaims } from "@morphogen/core";
import fc from "fast-check";
import { decimals } from "./formulas.js";
import { closedSurfaces } from "./surfaces.js";

/** The `domain` of a model file, and how many coordinates its formulas have. */
export interface DomainCase {
  readonly dimension: number;
  /** It is a surface without a boundary. */
  readonly closed?: boolean;
  readonly domain: { readonly type: string; readonly [option: string]: unknown };
}

export interface DomainOptions {
  /** @defaultValue ["box", "mesh"] */
  readonly domains?: DiscretisationClaims["domains"];
  /** @defaultValue [1, 2, 3] */
  readonly dimensions?: readonly number[];
  /** Boxes may have periodic axes. @defaultValue false */
  readonly periodic?: boolean;
  /** Only meshes without obtuse angles, on which linear elements keep positivity. @defaultValue false */
  readonly weaklyAcute?: boolean;
}

const MOST_CELLS = [24, 7, 4];

function boxes(
  dimension: number,
  { periodic = false, weaklyAcute = false }: DomainOptions,
): fc.Arbitrary<DomainCase> {
  const names = AXES.slice(0, dimension);
  const axis = fc.record({
    from: decimals(-1, 1),
    length: decimals(0.5, 2),
    cells: fc.integer({ min: 4, max: MOST_CELLS[dimension - 1] }),
  });
  const cuts = dimension === 2 && !weaklyAcute ? ["up", "down", "cross"] : ["up"];
  const parts = fc.tuple(
    fc.array(axis, { minLength: dimension, maxLength: dimension }),
    fc.subarray(periodic ? names : []),
    fc.constantFrom(...cuts),
  );
  return parts.map(([axes, joined, diagonal]) => ({
    dimension,
    domain: {
      type: "box",
      ...Object.fromEntries(
        axes.map(({ from, length }, index) => [
          names[index],
          [from, Math.round(100 * (from + length)) / 100],
        ]),
      ),
      cells: axes.map(({ cells }) => cells),
      ...(joined.length > 0 && { periodic: joined }),
      ...(diagonal !== "up" && { diagonal }),
    },
  }));
}

/** Star-shaped outlines, which are never self-crossing but often not convex. */
function polygons(): fc.Arbitrary<DomainCase> {
  return fc
    .tuple(fc.array(decimals(0.5, 1.2), { minLength: 4, maxLength: 8 }), decimals(0.25, 0.5))
    .map(([radii, spacing]) => {
      const corner = (radius: number, index: number): number[] =>
        [Math.cos, Math.sin].map(
          (along) => Number((radius * along((2 * Math.PI * index) / radii.length)).toFixed(2)) + 0,
        );
      return { dimension: 2, domain: { type: "polygon", outline: radii.map(corner), spacing } };
    });
}

function round(type: string, dimension: number, spacings: fc.Arbitrary<number>): fc.Arbitrary<DomainCase> {
  return spacings.map((spacing) => ({ dimension, domain: { type, radius: 1, spacing } }));
}

/** Small domains of about unit size: boxes, and unstructured meshes and closed surfaces from the generators. */
export function meshes(options: DomainOptions = {}): fc.Arbitrary<DomainCase> {
  const { domains = ["box", "mesh"], dimensions = [1, 2, 3], weaklyAcute = false } = options;
  const kinds = domains.includes("box") ? dimensions.map((dimension) => boxes(dimension, options)) : [];
  if (domains.includes("mesh") && !weaklyAcute) {
    if (dimensions.includes(2)) kinds.push(polygons(), round("disk", 2, decimals(0.3, 0.6)));
    if (dimensions.includes(3)) kinds.push(round("ball", 3, decimals(0.6, 0.8)));
  }
  if (dimensions.includes(2)) kinds.push(...closedSurfaces(domains, weaklyAcute));
  if (kinds.length === 0)
    throw new RangeError(
      `The kit has no such domains: ${domains.join(", ")} in ${dimensions.join(", ")} dimensions`,
    );
  return fc.oneof(...kinds);
}
