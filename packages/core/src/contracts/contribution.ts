import type { Expr } from "@morphogen/expr";
import type { ZodType } from "zod";
import type { KeyPath } from "../errors.js";
import type { Services } from "./services.js";

export type Awaitable<Value> = Value | Promise<Value>;

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** A formula as people write it, or as a tree. */
export type Formula = string | number | Expr;

/** What every entry at an extension point has. */
export interface Contribution<Options = unknown> {
  /** What a model file calls it. */
  readonly name: string;
  /** One line, for `morphogen list` and the reference tables. */
  readonly description: string;
  /**
   * Checks the keys beside `type`; use a strict object. Wherever it asks for a number, the file may give
   * a formula of the parameters. Without it there are no options.
   */
  readonly options?: ZodType<Options>;
}

/** A filled slot of the model file. */
export interface Choice<Entry> {
  readonly contribution: Entry;
  readonly options: unknown;
}

/** What a contribution can ask about the place where the model file names it. */
export interface SlotContext {
  readonly services: Services;
  /** The slot's own keys, for errors. */
  readonly path: KeyPath;
  /** Turns a path in the model file into one that `services.files` can read. */
  resolvePath(path: string): string;
  /**
   * Resolves one of the slot's options as a formula of `names` and the model's parameters, with definitions
   * written out. `key` is relative to the slot.
   */
  formula(text: string | number, names: readonly string[], key: KeyPath): Expr;
  /** The formula with each parameter replaced by its value in the model file. */
  freeze(formula: Expr): Expr;
}
