import { KernelModule, type Vector } from "@morphogen/wasm";
import { encoded } from "./kernels/vector.generated.js";

interface VectorKernels {
  combine(count: number, a: number, x: number, b: number, y: number, out: number): void;
  scale(count: number, a: number, x: number, out: number): void;
  multiplyEntries(count: number, x: number, y: number, out: number): void;
  addFour(count: number, base: number, ...weightsAndOffsets: number[]): void;
  dot(count: number, x: number, y: number): number;
  maxNorm(count: number, x: number): number;
}

const module = KernelModule.fromBase64<VectorKernels>(encoded);

/** out = a·x + b·y. `out` may be `x` or `y`. */
export function combine(a: number, x: Vector, b: number, y: Vector, out: Vector): void {
  out.arena.kernels(module).combine(out.length, a, x.offset, b, y.offset, out.offset);
}

/** y += a·x. */
export function axpy(a: number, x: Vector, y: Vector): void {
  combine(a, x, 1, y, y);
}

/** out = a·x. */
export function scale(a: number, x: Vector, out: Vector = x): void {
  out.arena.kernels(module).scale(out.length, a, x.offset, out.offset);
}

/** out = x·y, entry by entry. `out` may be `x` or `y`. */
export function multiplyEntries(x: Vector, y: Vector, out: Vector): void {
  out.arena.kernels(module).multiplyEntries(out.length, x.offset, y.offset, out.offset);
}

export function copy(from: Vector, to: Vector): void {
  to.values.set(from.values);
}

export function dot(x: Vector, y: Vector): number {
  return x.arena.kernels(module).dot(x.length, x.offset, y.offset);
}

/** The largest magnitude, or NaN if any entry is NaN. */
export function maxNorm(x: Vector): number {
  return x.arena.kernels(module).maxNorm(x.length, x.offset);
}

/** out = base + Σ weight·vector, in as few passes as the non-zero weights need. Of the vectors, `out` may be `base` alone. */
export function sumInto(
  out: Vector,
  base: Vector,
  terms: readonly (readonly [weight: number, vector: Vector])[],
): void {
  const used = terms.filter(([weight]) => weight !== 0);
  let [sum, next] = [base, 0];
  for (; next + 4 <= used.length; next += 4, sum = out) {
    const [[a, w], [b, x], [c, y], [d, z]] = used.slice(next, next + 4);
    out.arena
      .kernels(module)
      .addFour(out.length, sum.offset, a, w.offset, b, x.offset, c, y.offset, d, z.offset, out.offset);
  }
  for (; next < used.length; next++, sum = out) combine(1, sum, used[next][0], used[next][1], out);
  if (sum !== out) copy(base, out);
}
