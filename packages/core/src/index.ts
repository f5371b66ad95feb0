export * from "./contracts/index.js";
export { InputError, SolveError, type KeyPath } from "./errors.js";
