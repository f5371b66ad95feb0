import { KernelModule, type Arena, type Call, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/transform.generated.js";
import { basisOf, type Basis, type Tap, type TransformKind } from "./bases.js";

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

/** exp(iπ·angle), exact at whole quarter turns. */
function unit(angle: number): [number, number] {
  const quarters = Math.round(2 * angle);
  const rest = Math.PI * (angle - quarters / 2);
  const [cos, sin] = [Math.cos(rest), Math.sin(rest)];
  const turned: [number, number][] = [
    [cos, sin],
    [-sin, cos],
    [-cos, -sin],
    [sin, -cos],
  ];
  return turned[quarters & 3];
}

/** The stage that sends each input along its taps, as the taps that each result collects. */
function transposed(stage: readonly (readonly Tap[])[]): Tap[][] {
  const collected = stage.map((): Tap[] => []);
  stage.forEach((taps, index) => taps.forEach((tap) => collected[tap.index].push({ ...tap, index })));
  return collected;
}

/** The angle of Bluestein's chirp, exp(−iπk²/n). */
function chirpAngle(k: number, length: number): number {
  return -((k * k) % (2 * length)) / length;
}

/** The stages before and after the Fourier transform. The basis is orthonormal, so its inverse is its transpose. */
function stagesOf(basis: Basis, length: number, padded: number, inverse: boolean): (readonly Tap[])[][] {
  const inputs = Array.from({ length }, (_, j) => [basis.input(j)]);
  const outputs = Array.from({ length }, (_, k) => basis.output(k));
  const [before, after] = inverse ? [transposed(outputs), inputs] : [transposed(inputs), outputs];
  if (padded === length) return [before, after];
  const chirped = (tap: Tap, k: number): Tap => ({ ...tap, angle: tap.angle + chirpAngle(k, length) });
  // A second forward transform stands in for the inverse, which reverses the order.
  const reversed = (tap: Tap): Tap => ({ ...chirped(tap, tap.index), index: (padded - tap.index) % padded });
  return [
    before.map((taps, k) => taps.map((tap) => chirped(tap, k))),
    after.map((taps) => taps.map(reversed)),
  ];
}

function storeStage(arena: Arena, stage: readonly (readonly Tap[])[]): number[] {
  const taps = stage.flat();
  const weights = taps.flatMap(({ size, angle }) => unit(angle).map((part) => size * part));
  return [arena.indicesOf(taps.map(({ index }) => index)).offset, arena.vectorOf(weights).offset];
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
    const stages = stagesOf(basisOf(kind, length), length, padded, backwards).flatMap((stage) =>
      storeStage(arena, stage),
    );
    const line = [inner, length, padded, roots.offset, chirp];
    const settings = scratch.map(({ offset }) => [...line, offset, backwards ? 2 : 1, ...stages]);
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
