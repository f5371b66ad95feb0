export { femPlugin } from "./plugin.js";

// What discontinuous Galerkin methods build on.
export { brokenCarriers, elementsOf, withTransfer } from "./adapt/carriers.js";
export { meanDiffusivity, perSimplex } from "./adapt/sampling.js";
export { brokenDisplay } from "./broken/display.js";
export { warnOfDoubtfulWalls } from "./broken/doubtful-walls.js";
export { exchangeForms, unexplainedRate } from "./broken/exchange.js";
export type { BrokenWall } from "./broken/facets.js";
export { influxForms, projectAll, reactionForms, storageForms } from "./broken/local.js";
export { brokenSites } from "./broken/observe.js";
export { leadingSides } from "./broken/skeleton.js";
export { BrokenSpace } from "./broken/space.js";
export type { Trace } from "./broken/trace.js";
export { upwindForms } from "./broken/upwind.js";
export { gainsOf } from "./compartments/meeting.js";
export { withRelaxation } from "./compartments/relaxation.js";
export { ELEMENT_FEATURES } from "./features.js";
export { foreignTerms, withLaw } from "./forms/cross-diffusion.js";
export { diffusionMatrix, diffusiveInflow } from "./forms/fluxes.js";
export { latticeRule } from "./reference/lattice.js";
export { combination, dot, scaled, type ExprVector } from "./sites/vectors.js";
export { meshOf } from "./space/walls.js";
export { wallForms } from "./tissue/forms.js";
