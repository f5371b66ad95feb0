import type { Arena, Indices, Vector } from "@morphogen/wasm";
import type { Expr, ExternalFunctions } from "../tree.js";
import { FormulaEmitter } from "./formula-emitter.js";
import { FunctionBuilder } from "./function-builder.js";

export interface PointwiseOptions {
  readonly formulas: readonly Expr[];
  /** Names that take a value from an array at each point. */
  readonly arrays: readonly string[];
  /** Names with one value for all points. */
  readonly scalars: readonly string[];
  readonly functions?: ExternalFunctions;
  /** Add to the results instead of replacing them. @defaultValue false */
  readonly accumulate?: boolean;
}

export interface PointwiseKernel {
  /** Byte offsets for the caller to fill: of each of `arrays`, and then of each formula's results. */
  readonly offsets: Indices;
  /** Writes `factor` times each formula at `count` points. `scalars` is in the order of the options. */
  run(count: number, scalars: Vector, factor: number): void;
}

const [FIRST, LAST, OFFSETS, SCALARS, FACTOR] = [0, 1, 2, 3, 4];

/** Compiles formulas into one SIMD loop, with their common parts shared. Results may overwrite inputs. */
export function compilePointwise(arena: Arena, options: PointwiseOptions): PointwiseKernel {
  const { formulas, arrays, scalars, functions, accumulate = false } = options;
  const code = new FunctionBuilder(["i32", "i32", "i32", "i32", "f64"]);
  const emitter = new FormulaEmitter(code, formulas, {
    isUniform: (name) => !arrays.includes(name),
    functions,
  });

  const offsets = arena.indices(arrays.length + formulas.length);
  const starts = Array.from({ length: offsets.length }, (_, index) =>
    code
      .get(OFFSETS)
      .memory("i32.load", 4 * index)
      .keep("i32"),
  );
  const factor = code.get(FACTOR).op("f64x2.splat").keep("v128");
  const end = code.get(LAST).i32(-2).op("i32.and").i32(3).op("i32.shl").keep("i32");
  // A range starts at an even point.
  const at = code.get(FIRST).i32(3).op("i32.shl").keep("i32");
  const address = (index: number): FunctionBuilder => code.get(starts[index]).get(at).op("i32.add");

  emitter.prelude((name) => {
    if (!scalars.includes(name)) throw new Error(`The formula names ${name}, which has no value here`);
    code.get(SCALARS).memory("v128.load64_splat", 8 * scalars.indexOf(name));
  });

  function emitPoints(single: boolean): void {
    const load = single ? "v128.load64_splat" : "v128.load";
    const results = emitter.body((name) => address(arrays.indexOf(name)).memory(load), single);
    results.forEach((result, index) => {
      const target = arrays.length + index;
      address(target).get(result).get(factor).op("f64x2.mul");
      if (accumulate) address(target).memory(load).op("f64x2.add");
      if (single) code.extractLane(0).memory("f64.store");
      else code.memory("v128.store");
    });
  }

  code.loop(at, end, 16, () => emitPoints(false));
  code.get(LAST).i32(1).op("i32.and");
  code.when(() => emitPoints(true));

  const run = code.instantiate(arena);
  const work = emitter.workPerPoint;
  return {
    offsets,
    run: (count, values, weight) =>
      void arena.threads.split(run, count, work * count, offsets.offset, values.offset, weight),
  };
}
