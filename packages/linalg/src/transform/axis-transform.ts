import { KernelModule, type Arena, type Call, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/transform.generated.js";
import { basisOf, type TransformKind } from "./bases.js";
import { chirpAngle, storeStages, unit } from "./stages.js";

const module = KernelModule.fromBase64<Kernels<"transformLines" | "fourier">>(encoded);

/** Nanoseconds for each unit of `fourierCost`. */
const WORK_PER_COST = 0.2;

/** A change of basis along one axis of an array whose first index varies fastest. `out` may be `x`. */
export interface AxisTransform {
  forward(x: Vector, out: Vector): void;
  inverse(x: Vector, out: Vector): void;
  /** Each as one call, for a caller that shares out work itself. `thread` picks the scratch that it uses. */
  readonly calls?: {
    forward(x: Vector, out: Vector, thread: number): Call;
    inverse(x: Vector, out: Vector, thread: number): Call;
    readonly work: number;
  };
}

function primeFactors(value: number): number[] {
  const factors: number[] = [];
  for (let rest = value, factor = 2; rest > 1; factor++) {
    if (factor * factor > rest) factor = rest;
    for (; rest % factor === 0; rest /= factor) factors.push(factor);
  }
  return factors;
}

/** Roughly proportional to the time that a Fourier transform takes. */
function fourierCost(length: number): number {
  return (
    length *
    primeFactors(length).reduce(
      (sum, factor) => sum + (factor <= 5 ? 0.2 + 0.5 * factor : 1 + 0.6 * factor),
      0,
    )
  );
}

/** The length itself, or that of a convolution if two of those are cheaper. */
function workingLength(length: number): number {
  let [best, least] = [length, fourierCost(length)];
  for (const odd of [1, 3, 5, 9]) {
    let padded = odd;
    while (padded < 2 * length - 1) padded *= 2;
    const cost = 2 * fourierCost(padded) + 2 * padded;
    if (cost < least) [best, least] = [padded, cost];
  }
  return best;
}

function chirpSpectrum(arena: Arena, length: number, padded: number, roots: Vector, scratch: Vector): Vector {
  for (let k = 1 - length; k < length; k++) {
    const at = 4 * ((k + padded) % padded);
    [scratch.values[at], scratch.values[at + 2]] = unit(-chirpAngle(k, length));
  }
  const result = arena
    .kernels(module)
    .fourier(padded, scratch.offset, scratch.offset + 32 * padded, roots.offset);
  const first = ((result >>> 0) - scratch.offset) / 8;
  return arena.vectorOf(Array.from({ length: 2 * padded }, (_, k) => scratch.values[first + 2 * k] / padded));
}

/** An orthonormal cosine, sine or Fourier transform of any length, in O(n log n). */
export function axisTransform(
  arena: Arena,
  kind: TransformKind,
  shape: readonly number[],
  axis: number,
): AxisTransform {
  const { transformLines } = arena.kernels(module);
  const length = shape[axis];
  const inner = shape.slice(0, axis).reduce((a, b) => a * b, 1);
  const lines = shape.reduce((a, b) => a * b, 1) / length;
  const padded = workingLength(length);
  const roots = arena.vectorOf(Array.from({ length: padded }, (_, k) => unit((-2 * k) / padded)).flat());
  const scratch = Array.from({ length: arena.threads.count }, () => arena.vector(8 * padded));
  const work = WORK_PER_COST * lines * fourierCost(padded);
  const ranges = arena.threads.ranges(lines, work);
  const chirp = padded === length ? 0 : chirpSpectrum(arena, length, padded, roots, scratch[0]).offset;

  const [forward, inverse] = [false, true].map((backwards) => {
    const stages = storeStages(arena, basisOf(kind, length), { inner, length, padded }, backwards);
    const line = [inner, length, padded, roots.offset, chirp];
    const settings = scratch.map(({ offset }) => [...line, offset, Number(backwards), ...stages]);
    const call = (x: Vector, out: Vector, thread: number, [first, last] = [0, lines]): Call => [
      transformLines,
      first,
      last,
      ...settings[thread],
      x.offset,
      out.offset,
    ];
    const apply = (x: Vector, out: Vector): void =>
      void arena.threads.run(
        ranges.map((range, thread) => [call(x, out, thread, range)]),
        work,
      );
    return { call, apply };
  });
  return {
    forward: forward.apply,
    inverse: inverse.apply,
    calls: { forward: forward.call, inverse: inverse.call, work },
  };
}
