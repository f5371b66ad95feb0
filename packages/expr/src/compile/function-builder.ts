import { KernelModule, type Arena } from "@morphogen/wasm";
import { encodeModule } from "./module.js";
import { INSTRUCTIONS, MEMORY_INSTRUCTIONS, signed, simd, unsigned } from "./opcodes.js";
import type { Instruction, MemoryInstruction, ValueType } from "./opcodes.js";

type HostFunction = (...args: number[]) => number;

function bytesOf(...values: number[]): number[] {
  return [...new Uint8Array(Float64Array.from(values).buffer)];
}

/** Writes one WebAssembly function, an instruction at a time. Its parameters are locals 0, 1, … */
export class FunctionBuilder {
  private readonly code: number[] = [];
  private readonly locals: ValueType[] = [];
  private readonly spare: number[] = [];
  private readonly imports: { readonly host: HostFunction; readonly arity: number }[] = [];

  constructor(
    private readonly parameters: readonly ValueType[],
    private readonly results: readonly ValueType[] = [],
  ) {}

  /** Declares a local, which starts at zero, and returns its number. */
  local(type: ValueType): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  /** A v128 local that any short stretch of code may overwrite. */
  scratch(index: number): number {
    return (this.spare[index] ??= this.local("v128"));
  }

  /** Moves the top of the stack into a new local, and returns its number. */
  keep(type: ValueType): number {
    const local = this.local(type);
    this.set(local);
    return local;
  }

  get(local: number): this {
    return this.write(0x20, ...unsigned(local));
  }

  set(local: number): this {
    return this.write(0x21, ...unsigned(local));
  }

  tee(local: number): this {
    return this.write(0x22, ...unsigned(local));
  }

  i32(value: number): this {
    return this.write(0x41, ...signed(value));
  }

  f64(value: number): this {
    return this.write(0x44, ...bytesOf(value));
  }

  /** A constant f64x2. */
  pair(low: number, high = low): this {
    return this.write(...simd(0x0c), ...bytesOf(low, high));
  }

  op(...instructions: readonly Instruction[]): this {
    for (const instruction of instructions) this.write(...INSTRUCTIONS[instruction]);
    return this;
  }

  /** A load or a store, `offset` bytes (not negative) past the address on the stack. */
  memory(instruction: MemoryInstruction, offset = 0): this {
    return this.write(...MEMORY_INSTRUCTIONS[instruction], 2, ...unsigned(offset));
  }

  extractLane(lane: 0 | 1): this {
    return this.write(...simd(0x21), lane);
  }

  replaceLane(lane: 0 | 1): this {
    return this.write(...simd(0x22), lane);
  }

  /** Picks two of the four doubles in the top two pairs, which are numbered 0 to 3. */
  shuffle(low: number, high: number): this {
    const bytes = [low, high].flatMap((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte));
    return this.write(...simd(0x0d), ...bytes);
  }

  /** Calls a JavaScript function of `arity` doubles. */
  call(host: HostFunction, arity: number): this {
    let index = this.imports.findIndex((other) => other.host === host && other.arity === arity);
    if (index < 0) index = this.imports.push({ host, arity }) - 1;
    return this.write(0x10, ...unsigned(index));
  }

  /** Runs `body` if the i32 on the stack is not zero. */
  when(body: () => void): this {
    this.write(0x04, 0x40);
    body();
    return this.write(0x0b);
  }

  /** Runs `body` and adds `stride` to the local `counter`, for as long as that is below the local `end`. */
  loop(counter: number, end: number, stride: number, body: () => void): this {
    this.get(counter).get(end).op("i32.lt_u");
    return this.when(() => {
      this.write(0x03, 0x40);
      body();
      this.get(counter).i32(stride).op("i32.add").tee(counter).get(end).op("i32.lt_u");
      this.write(0x0d, 0, 0x0b);
    });
  }

  /** Compiles the function to work on the arena's memory. */
  instantiate(arena: Arena): (...args: number[]) => number {
    const { parameters, results, locals, code } = this;
    const importArities = this.imports.map(({ arity }) => arity);
    const module = new KernelModule<{ run: HostFunction }>(() =>
      encodeModule({ parameters, results, locals, code, importArities }),
    );
    return module.instantiate(arena, Object.fromEntries(this.imports.map(({ host }, index) => [index, host])))
      .run;
  }

  private write(...bytes: readonly number[]): this {
    this.code.push(...bytes);
    return this;
  }
}
