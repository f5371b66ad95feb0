export { assembleSystem, type AssembledSystem } from "./assemble-system.js";
export type * from "./form.js";
export { solveLocally, type LocalEquation } from "./solve-locally.js";
export { once } from "./once.js";
export { IDENTITY, picking, rowsOf } from "./samplings.js";
export { withCompartments } from "./compartments/index.js";
export { crossTerms, type CrossTerm } from "./cross-terms.js";
export { wavesOf, type Waves } from "./wave-speed.js";
