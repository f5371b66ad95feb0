// Generates one SIMD pass over a lattice, for formulas of each node and its neighbours. The shape is compiled in.
import { FormulaEmitter, FunctionBuilder, type Expr, type ExternalFunctions } from "@morphogen/expr";
import type { Arena, Vector } from "@morphogen/wasm";
import { product, shapeOf, unravel, type Lattice, type Line } from "../lattice/line.js";

/** What a name stands for at a node. Beyond a wall, the neighbour is the node itself. */
export type NodeValue =
  | { readonly kind: "own" | "result"; readonly species: number }
  | { readonly kind: "neighbours"; readonly species: number; readonly axis: number }
  | { readonly kind: "coordinate"; readonly axis: number };

export interface StencilProgram {
  readonly lattice: Lattice;
  readonly results: readonly { readonly species: number; readonly formula: Expr }[];
  readonly nodeValues: ReadonlyMap<string, NodeValue>;
  /** The other names, in the order of their values. */
  readonly scalars: readonly string[];
  readonly functions: ExternalFunctions;
  /** Whether to look for results that are not finite. */
  readonly checked: boolean;
}

/** Writes the results to `out`, which is not `u`, and returns false if the check finds a fault. */
export type StencilKernel = (u: Vector, out: Vector, scalars: Vector) => boolean;

const [FIRST_ROW, LAST_ROW, STATE, OUT, SCALARS] = [0, 1, 2, 3, 4];
/** A row's record: y and z as doubles, its own offset, those of its neighbours along y and z, and padding. */
const ROW_BYTES = 40;
/** Pairs of nodes in one turn of the loop, for formulas that take less than this many nanoseconds a node. */
const [UNROLLING, UNROLLED_BELOW] = [4, 6];
/** Pairs of nodes in one turn of the check. */
const CHECKED_PAIRS = 8;

function neighbourOf(line: Line, node: number, step: number): number {
  return line.periodic ? line.wrapped(node + step) : Math.max(0, Math.min(line.size - 1, node + step));
}

function rowTable(arena: Arena, [first, ...others]: Lattice): Vector {
  const shape = shapeOf(others);
  const table = arena.vector((product(shape) * ROW_BYTES) / 8);
  const words = new Uint32Array(arena.memory.buffer, table.offset, 2 * table.length);
  for (let row = 0; row < product(shape); row++) {
    const place = unravel(row, shape);
    const beside = others.flatMap((line, axis) =>
      [-1, 1].map(
        (step) => row + (neighbourOf(line, place[axis], step) - place[axis]) * product(shape.slice(0, axis)),
      ),
    );
    table.values.set(
      others.map((line, axis) => line.coordinate(place[axis])),
      (row * ROW_BYTES) / 8,
    );
    words.set(
      [row, ...beside].map((index) => 8 * first.size * index),
      (row * ROW_BYTES) / 4 + 4,
    );
  }
  return table;
}

class StencilWriter {
  readonly code = new FunctionBuilder(["i32", "i32", "i32", "i32", "i32"], ["i32"]);
  readonly emitter: FormulaEmitter;
  private readonly line: Line;
  private readonly speciesBytes: number;
  private readonly coordinates: Vector;
  private readonly record = this.code.local("i32");
  /** The byte offset along the row. */
  private readonly at = this.code.local("i32");
  /** Where the row starts in the result, and where it and its neighbours start in the state. */
  private readonly target = this.code.local("i32");
  private readonly rows: readonly number[];
  private readonly faults = this.code.local("i32");
  /** The locals that hold what this turn of the loop has loaded, by offset. */
  private readonly shifted = new Map<number, number>();

  constructor(
    private readonly arena: Arena,
    private readonly program: StencilProgram,
  ) {
    const { lattice, results, nodeValues, functions } = program;
    const formulas = results.map(({ formula }) => formula);
    this.emitter = new FormulaEmitter(this.code, formulas, {
      isUniform: (name) => !nodeValues.has(name),
      functions,
    });
    this.line = lattice[0];
    this.speciesBytes = 8 * product(shapeOf(lattice));
    this.coordinates = arena.vectorOf(
      new Float64Array(this.line.size).map((_, node) => this.line.coordinate(node)),
    );
    this.rows = Array.from({ length: 2 * lattice.length - 1 }, () => this.code.local("i32"));
  }

  write(): void {
    const { code, program } = this;
    this.emitter.prelude((name) =>
      code.get(SCALARS).memory("v128.load64_splat", 8 * program.scalars.indexOf(name)),
    );
    const table = rowTable(this.arena, program.lattice);
    const recordOf = (row: number): FunctionBuilder =>
      code.get(row).i32(ROW_BYTES).op("i32.mul").i32(table.offset).op("i32.add");
    recordOf(FIRST_ROW).set(this.record);
    code.loop(this.record, recordOf(LAST_ROW).keep("i32"), ROW_BYTES, () => this.writeRow());
    code.get(this.faults);
  }

  private writeRow(): void {
    const { code, record, at } = this;
    const { size } = this.line;
    code.get(OUT).get(record).memory("i32.load", 16).op("i32.add").set(this.target);
    this.rows.forEach((row, index) =>
      code
        .get(STATE)
        .get(record)
        .memory("i32.load", 16 + 4 * index)
        .op("i32.add")
        .set(row),
    );
    const last = (size - 1) & ~1;
    code.i32(0).set(at);
    this.writeNodes(0, 0);
    if (last > 0) {
      const pairs = this.emitter.workPerPoint < UNROLLED_BELOW ? UNROLLING : 1;
      const end = 16 + 16 * pairs * Math.floor((last / 2 - 1) / pairs);
      code.i32(16).set(at);
      this.writeInnerPairs(end, pairs);
      this.writeInnerPairs(8 * last, 1);
      this.writeNodes(0, last);
    }
    if (this.program.checked) this.writeCheck();
  }

  private writeInnerPairs(end: number, pairsInTurn: number): void {
    const { code } = this;
    code.loop(this.at, code.i32(end).keep("i32"), 16 * pairsInTurn, () => {
      this.shifted.clear();
      for (let pair = 0; pair < pairsInTurn; pair++) this.writeNodes(16 * pair);
    });
  }

  /** Counts a fault if a result of the row is not finite. Within the stencil's loop, this would spill its registers. */
  private writeCheck(): void {
    const { code, at } = this;
    const { size } = this.line;
    const width = size < 2 ? 1 : 2;
    const loads = Math.min(CHECKED_PAIRS, Math.floor(size / width));
    const writeTurn = (): void => {
      this.program.results.forEach(({ species }, index) => {
        // Zero times finite values is ±0.
        code.pair(0);
        for (let load = 0; load < loads; load++) {
          code
            .get(at)
            .memory(width === 2 ? "v128.load" : "v128.load64_splat", species * this.speciesBytes + 16 * load);
          code.op("f64x2.mul");
        }
        if (index > 0) code.op("v128.or");
      });
      code.i32(1).op("i64x2.shl", "v128.any_true").get(this.faults).op("i32.add").set(this.faults);
    };
    // The last turn ends with the row, and may overlap the one before.
    const lastTurn = code
      .get(this.target)
      .i32(8 * (size - width * loads))
      .op("i32.add")
      .keep("i32");
    code.get(this.target).set(at);
    code.loop(at, lastTurn, 8 * width * loads, writeTurn);
    code.get(lastTurn).set(at);
    writeTurn();
  }

  /** Two nodes, or a last single one, some bytes ahead. `first` is given for those at the ends of the row. */
  private writeNodes(ahead: number, first?: number): void {
    const { code, program } = this;
    const single = first === this.line.size - 1;
    const load = (name: string): void =>
      this.writeValue(program.nodeValues.get(name) as NodeValue, ahead, first);
    this.emitter.body(load, single, (result, index) => {
      code.get(this.target).get(this.at).op("i32.add").get(result);
      if (single) code.extractLane(0);
      code.memory(
        single ? "f64.store" : "v128.store",
        program.results[index].species * this.speciesBytes + ahead,
      );
    });
  }

  private writeValue(value: NodeValue, ahead: number, first?: number): void {
    const { code, rows } = this;
    const single = first === this.line.size - 1;
    const load = single ? "v128.load64_splat" : "v128.load";
    if (value.kind === "coordinate") {
      if (value.axis === 0) code.get(this.at).memory(load, this.coordinates.offset + ahead);
      else code.get(this.record).memory("v128.load64_splat", 8 * (value.axis - 1));
      return;
    }
    const offset = value.species * this.speciesBytes + ahead;
    const address = (row: number): FunctionBuilder => code.get(row).get(this.at).op("i32.add");
    if (value.kind !== "neighbours")
      return void address(value.kind === "own" ? rows[0] : this.target).memory(load, offset);
    for (const step of [-1, 1]) {
      if (value.axis > 0) address(rows[2 * value.axis - Number(step < 0)]).memory(load, offset);
      else if (first === undefined) this.writeShifted(offset + 8 * step);
      else {
        const [low, high] = [first, first + Number(!single)].map(
          (node) => offset + 8 * neighbourOf(this.line, node, step),
        );
        code
          .get(rows[0])
          .memory("v128.load64_splat", low)
          .get(rows[0])
          .memory("f64.load", high)
          .replaceLane(1);
      }
    }
    code.op("f64x2.add");
  }

  /** A pair that lies one node off. It is the right neighbour of one pair and the left one of the next. */
  private writeShifted(offset: number): void {
    const { code, shifted } = this;
    const known = shifted.get(offset);
    if (known !== undefined) return void code.get(known);
    const local = code.local("v128");
    shifted.set(offset, local);
    code.get(this.rows[0]).get(this.at).op("i32.add");
    // An offset cannot be negative.
    if (offset < 0) code.i32(offset).op("i32.add");
    code.memory("v128.load", Math.max(0, offset)).tee(local);
  }
}

export function compileStencil(arena: Arena, program: StencilProgram): StencilKernel {
  const writer = new StencilWriter(arena, program);
  writer.write();
  const run = writer.code.instantiate(arena);
  const [size, ...others] = shapeOf(program.lattice);
  const rows = product(others);
  const work = rows * size * writer.emitter.workPerPoint;
  return (u, out, scalars) =>
    arena.threads.split(run, rows, work, u.offset, out.offset, scalars.offset) === 0;
}
