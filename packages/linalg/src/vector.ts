import { KernelModule, type Task, type Vector } from "@morphogen/wasm";
import type { Kernels } from "./kernel-function.js";
import { encoded } from "./kernels/vector.generated.js";

const module =
  KernelModule.fromBase64<
    Kernels<"combine" | "scale" | "fill" | "multiplyEntries" | "addTwo" | "addFour" | "dot" | "maxNorm">
  >(encoded);

/** Nanoseconds that a pass takes for each entry. */
const PASS = 0.3;
/** A long dot product is summed in this many parts, on any number of threads. */
const DOT_PARTS = 8;
const LONG_DOT = 32768;

/** out = a·x + b·y. `out` may be `x` or `y`. */
export function combine(a: number, x: Vector, b: number, y: Vector, out: Vector): void {
  const { arena, length } = out;
  arena.threads.split(
    arena.kernels(module).combine,
    length,
    PASS * length,
    a,
    x.offset,
    b,
    y.offset,
    out.offset,
  );
}

/** y += a·x. */
export function axpy(a: number, x: Vector, y: Vector): void {
  combine(a, x, 1, y, y);
}

/** out = a·x. */
export function scale(a: number, x: Vector, out: Vector = x): void {
  const { arena, length } = out;
  arena.threads.split(arena.kernels(module).scale, length, PASS * length, a, x.offset, out.offset);
}

/** On shared memory this is several times as fast as the `fill` of a typed array. */
export function fill(value: number, out: Vector): void {
  const { arena, length } = out;
  arena.threads.split(arena.kernels(module).fill, length, PASS * length, value, out.offset);
}

/** out = x·y, entry by entry. `out` may be `x` or `y`. */
export function multiplyEntries(x: Vector, y: Vector, out: Vector): void {
  const { arena, length } = out;
  arena.threads.split(
    arena.kernels(module).multiplyEntries,
    length,
    PASS * length,
    x.offset,
    y.offset,
    out.offset,
  );
}

/** Fills the start of `to`. */
export function copy(from: Vector, to: Vector): void {
  const { arena, length } = from;
  const apart = Math.abs(from.offset - to.offset) >= 8 * length;
  // On shared memory the engine's own copy moves one word at a time.
  if (arena.shared && arena.memory === to.arena.memory && apart && length <= to.length)
    arena.threads.split(arena.kernels(module).scale, length, PASS * length, 1, from.offset, to.offset);
  else to.values.set(from.values);
}

export function dot(x: Vector, y: Vector): number {
  const { arena, length } = x;
  const kernel = arena.kernels(module).dot;
  if (length < LONG_DOT) return kernel(0, length, x.offset, y.offset);
  const cut = (part: number): number => Math.floor((part * length) / DOT_PARTS);
  const parts = Array.from({ length: DOT_PARTS }, (_, part): Task => [
    [kernel, cut(part), cut(part + 1), x.offset, y.offset],
  ]);
  return arena.threads.run(parts, PASS * length).reduce((sum, part) => sum + part);
}

/** The largest magnitude, or NaN if any entry is NaN. */
export function maxNorm({ arena, length, offset }: Vector): number {
  return arena.threads.split(arena.kernels(module).maxNorm, length, PASS * length, offset);
}

/** out = base + Σ weight·vector, in as few passes as the non-zero weights need. Of the vectors, `out` may be `base` alone. */
export function sumInto(
  out: Vector,
  base: Vector,
  terms: readonly (readonly [weight: number, vector: Vector])[],
): void {
  const { arena, length } = out;
  const { addTwo, addFour } = arena.kernels(module);
  const used = terms.filter(([weight]) => weight !== 0);
  let [sum, next] = [base, 0];
  for (; next + 2 <= used.length; sum = out) {
    const count = next + 4 <= used.length ? 4 : 2;
    const args = [sum.offset];
    for (const end = next + count; next < end; next++) args.push(used[next][0], used[next][1].offset);
    arena.threads.split(count === 4 ? addFour : addTwo, length, PASS * length, ...args, out.offset);
  }
  if (next < used.length) combine(1, sum, used[next][0], used[next][1], out);
  else if (sum !== out) copy(base, out);
}
