export { Arena } from "./arena.js";
export { Indices, Vector } from "./arrays.js";
export { ArenaFullError } from "./heap.js";
export { KernelModule } from "./kernel-module.js";
