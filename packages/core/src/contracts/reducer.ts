import type { Arena, Vector } from "@morphogen/wasm";
import type { Awaitable, Contribution } from "./contribution.js";
import type { System } from "./system.js";

/** Learns from the states of full runs as they go by. */
export interface Training {
  snapshot(t: number, u: Vector): void;
  /** A smaller system, on which integrators, reports and studies work unchanged. */
  finish(): Awaitable<System>;
}

export interface Reducer<Options = unknown> extends Contribution<Options> {
  train(system: System, arena: Arena, options: Options): Awaitable<Training>;
}
