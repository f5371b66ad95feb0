import type { DiscretisationClaims } from "@morphogen/core";
import fc from "fast-check";
import type { DomainCase } from "./domains.js";
import { decimals } from "./formulas.js";

/** Small closed surfaces. A geodesic sphere alone has no obtuse angles. */
export function closedSurfaces(
  domains: DiscretisationClaims["domains"],
  weaklyAcute: boolean,
): fc.Arbitrary<DomainCase>[] {
  const points = fc.integer({ min: 150, max: 250 });
  const sphere = fc.record({
    type: fc.constant("sphere"),
    radius: decimals(0.8, 1.2),
    spacing: decimals(0.25, 0.35),
  });
  const others = [
    fc.record({ type: fc.constant("sphere"), points }),
    fc.record({ type: fc.constant("torus"), tube: decimals(0.45, 0.6), spacing: decimals(0.25, 0.3) }),
  ];
  const kinds: fc.Arbitrary<DomainCase["domain"]>[] =
    domains.includes("surface") && !weaklyAcute ? [sphere, ...others] : [sphere];
  const isClaimed = domains.includes("surface") || domains.includes("sphere");
  return isClaimed
    ? kinds.map((kind) => kind.map((domain) => ({ dimension: 3, domain: { ...domain }, closed: true })))
    : [];
}
