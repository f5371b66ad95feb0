export { femPlugin } from "./plugin.js";

// What discontinuous Galerkin methods build on.
export { brokenCarriers, elementsOf, withTransfer } from "./adapt/carriers.js";
export { meanDiffusivity, perSimplex } from "./adapt/sampling.js";
export { brokenDisplay } from "./broken/display.js";
export { warnOfDoubtfulWalls } from "./broken/doubtful-walls.js";
export { influxForms, projectAll, reactionForm, storageForms } from "./broken/local.js";
export { brokenSites } from "./broken/observe.js";
export { BrokenSpace, type BrokenWall } from "./broken/space.js";
export type { Trace } from "./broken/trace.js";
export { upwindForms } from "./broken/upwind.js";
export { ELEMENT_FEATURES } from "./features.js";
export { diffusionMatrix } from "./forms/fluxes.js";
export { latticeRule } from "./reference/lattice.js";
export { combination, dot, scaled, type ExprVector } from "./sites/vectors.js";
export { meshOf } from "./space/walls.js";
