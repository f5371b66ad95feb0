import { WHOLE_DOMAIN, type Domain } from "./domain.js";
import { MeshError } from "./errors.js";

/** The domain of a model without space: one point, of measure 1. */
export function wellMixedDomain(): Domain {
  const domain: Domain = {
    describe: () => "well mixed",
    dimension: 0,
    spaceDimension: 0,
    regions: new Map([[WHOLE_DOMAIN, 0]]),
    periodic: false,
    bounds: { lower: [0, 0, 0], upper: [0, 0, 0] },
    refined: () => domain,
    withRegion({ name }) {
      throw new MeshError(`A well-mixed model cannot have the region "${name}". Give it a domain.`);
    },
  };
  return domain;
}
