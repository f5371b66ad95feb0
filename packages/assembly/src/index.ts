export { assembleSystem } from "./assemble-system.js";
export type * from "./form.js";
