import type { Arena, Vector } from "@morphogen/wasm";
import type { Awaitable, Contribution } from "./contribution.js";
import type { Snapshot, Step } from "./integrator.js";
import type { Services } from "./services.js";
import type { System } from "./system.js";

/** A small system that stands for a large one. Integrators, reports and studies work on it unchanged. */
export interface ReducedSystem extends System {
  /** The full state that a reduced one stands for. */
  lift(reduced: Vector, full: Vector): void;
  /** The reduced state that is nearest to a full one. */
  project(full: Vector, reduced: Vector): void;
}

/** What a reducer has learnt. */
export interface Reduction {
  /** Of the snapshots of each block, where there were any. */
  readonly singularValues: Readonly<Record<string, readonly number[]>>;
  /** The system at `scale` times the size that was asked for, as far as the training allows. */
  system(scale: number): ReducedSystem;
  /** The bases and points of `system(1)`, if it can be stored. */
  save?(): Snapshot;
}

/** Learns from the states of full runs as they go by. */
export interface Training {
  /** The system's parameters are those of the run. */
  snapshot(t: number, u: Vector): void;
  finish(): Awaitable<Reduction>;
}

export interface ReducerContext {
  readonly system: System;
  readonly arena: Arena;
  readonly services: Services;
  /** The start of the span that is being reduced. */
  readonly start: number;
  /** Runs another system over that span, with the model's own integrator. */
  run(system: System, initial: Vector, onStep: (step: Step) => void): Promise<void>;
}

export interface Reducer<Options = unknown> extends Contribution<Options> {
  /** It needs no snapshots. */
  readonly untrained?: boolean;
  /** It can only repeat the run that it was trained on. */
  readonly replay?: boolean;
  train(context: ReducerContext, options: Options): Awaitable<Training>;
}
