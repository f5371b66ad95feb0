import { externalFunction } from "../evaluate.js";
import type { Expr, ExternalFunctions } from "../tree.js";
import { emitCall, emitElementary, emitOperation, isInstruction } from "./emit-operation.js";
import type { FunctionBuilder } from "./function-builder.js";
import { buildGraph, type GraphNode } from "./graph.js";

/** Leaves the value of a name on the stack, as an f64x2. */
export type NameLoader = (name: string) => void;

export interface EmitterOptions {
  /** Names with one value for all points, such as parameters and the time. */
  isUniform(name: string): boolean;
  readonly functions?: ExternalFunctions;
}

/** Nanoseconds for each point. */
function workOf(expr: Expr): number {
  const isSimple = expr.kind === "name" || (expr.kind === "apply" && isInstruction(expr.operation));
  return isSimple ? 0.08 : 4;
}

/** Writes formulas as SIMD code on two points at a time, inside a loop that the caller writes. */
export class FormulaEmitter {
  private readonly nodes: readonly GraphNode[];
  private readonly roots: readonly number[];
  private readonly locals: readonly number[];

  constructor(
    private readonly code: FunctionBuilder,
    formulas: readonly Expr[],
    private readonly options: EmitterOptions,
  ) {
    ({ nodes: this.nodes, roots: this.roots } = buildGraph(formulas, (name) => options.isUniform(name)));
    this.locals = this.nodes.map(() => code.local("v128"));
  }

  /** A rough time for each point, in nanoseconds. */
  get workPerPoint(): number {
    return this.nodes.reduce((sum, { expr, uniform }) => sum + (uniform ? 0 : workOf(expr)), 0);
  }

  /** Writes all that is uniform. Call it once, before the loop. */
  prelude(load: NameLoader): void {
    this.nodes.forEach(({ uniform }, index) => uniform && this.emit(index, load, true));
  }

  /**
   * Writes the rest, as often as the caller needs a copy of it, and returns the local that holds each formula.
   * `equalLanes` says that both lanes hold the same point, which saves calls of scalar functions.
   * `use` is called as soon as each formula is done; a store there frees registers for the next.
   */
  body(load: NameLoader, equalLanes = false, use?: (local: number, formula: number) => void): number[] {
    let done = 0;
    return this.roots.map((root, formula) => {
      for (; done <= root; done++) if (!this.nodes[done].uniform) this.emit(done, load, equalLanes);
      use?.(this.locals[root], formula);
      return this.locals[root];
    });
  }

  private emit(index: number, load: NameLoader, equalLanes: boolean): void {
    const { code, locals } = this;
    const { expr, args, uniform } = this.nodes[index];
    const operands = args.map((arg) => locals[arg]);
    if (expr.kind === "number") code.pair(expr.value);
    else if (expr.kind === "name") load(expr.name);
    else if (expr.kind !== "apply")
      emitCall(code, externalFunction(this.options.functions ?? {}, expr.name), operands, equalLanes);
    // What is uniform keeps to the scalar functions, and so agrees to the last bit with `evaluate`.
    else if (uniform || !emitElementary(code, expr.operation, operands))
      emitOperation(code, expr.operation, operands, equalLanes);
    code.set(locals[index]);
  }
}
