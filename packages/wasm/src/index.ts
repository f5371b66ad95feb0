export { Arena } from "./arena.js";
export { Indices, Vector } from "./arrays.js";
export { ArenaFullError } from "./heap.js";
export { KernelModule } from "./kernel-module.js";
export { Crew, type HelperStarter } from "./threads/crew.js";
export type { Call, Kernel, Task } from "./threads/threads.js";
