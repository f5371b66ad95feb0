import { once } from "@morphogen/assembly";
import type { Eigenbasis, Term } from "@morphogen/core";
import { axpy, copy, multiplyEntries } from "@morphogen/linalg";
import type { Arena, Call, Vector } from "@morphogen/wasm";
import { product } from "../lattice/line.js";
import { ModeStore, type AxisModes } from "./axis-modes.js";
import { bySpecies } from "./by-species.js";
import type { Parameters } from "./parameters.js";
import type { AxisDiffusion, SeparableDiffusion } from "./separable.js";

/** One species in the modes of some axes. */
export class ModalBasis {
  private readonly modes: readonly AxisModes[];

  constructor(
    private readonly store: ModeStore,
    readonly parts: readonly AxisDiffusion[],
  ) {
    this.modes = parts.map((part) => store.of(part));
  }

  forward(x: Vector, out: Vector): void {
    if (this.modes.length === 0) copy(x, out);
    this.modes.forEach((modes, index) => modes.forward(index === 0 ? x : out, out));
  }

  inverse(x: Vector, out: Vector): void {
    if (this.modes.length === 0) copy(x, out);
    this.modes.forEach((modes, index) => modes.inverse(index === 0 ? x : out, out));
  }

  /** The calls of `forward` or `inverse`, if every axis has them. */
  calls(direction: "forward" | "inverse", x: Vector, out: Vector, thread: number): Call[] | undefined {
    const calls = this.modes.map((modes, index) =>
      modes.calls?.[direction](index === 0 ? x : out, out, thread),
    );
    return calls.every((call) => call !== undefined) ? calls : undefined;
  }

  /** Of either direction, in nanoseconds. */
  get work(): number {
    return this.modes.reduce((sum, { calls }) => sum + (calls?.work ?? 0), 0);
  }

  /** Fills `out` with the eigenvalue of each of the first coefficients. */
  rates(parameters: Parameters, out: Float64Array): void {
    out.fill(0);
    this.parts.forEach(({ axis, line, diffusivity }, index) => {
      const factor = parameters.evaluate(diffusivity);
      const stride = product(this.store.shape.slice(0, axis));
      const { eigenvalues } = this.modes[index];
      for (let at = 0; at < out.length; at++)
        out[at] += factor * eigenvalues[Math.floor(at / stride) % line.size];
    });
  }
}

export function eigenbasisOf(
  arena: Arena,
  store: ModeStore,
  diffusion: SeparableDiffusion,
  parameters: Parameters,
): Eigenbasis {
  const size = product(store.shape);
  const bases = diffusion.map((parts) => new ModalBasis(store, parts));
  const rates = arena.vector(size * bases.length);
  const own = (vector: Vector, index: number): Vector => vector.part(index * size, size);
  const transform = (direction: "forward" | "inverse"): Eigenbasis["toCoefficients"] =>
    bySpecies(
      arena,
      bases.map((basis) => ({
        work: basis.work,
        apply: (x, out) => basis[direction](x, out),
        calls: (x, out, thread) =>
          basis.parts.length > 0 ? basis.calls(direction, x, out, thread) : undefined,
      })),
    );
  let revision = -1;
  return {
    eigenvalues() {
      if (revision !== parameters.revision)
        bases.forEach((basis, index) => basis.rates(parameters, own(rates, index).values));
      revision = parameters.revision;
      return rates;
    },
    toCoefficients: transform("forward"),
    fromCoefficients: transform("inverse"),
  };
}

/** Applies diffusion in its eigenbasis, which is made on first use. */
export function diffusionByModes(
  arena: Arena,
  shape: readonly number[],
  diffusion: SeparableDiffusion,
  parameters: Parameters,
): Term["accumulate"] {
  const basis = once(() => eigenbasisOf(arena, new ModeStore(arena, shape), diffusion, parameters));
  const work = once(() => arena.vector(product(shape) * diffusion.length));
  return (_, u, factor, out) => {
    basis().toCoefficients(u, work());
    multiplyEntries(basis().eigenvalues(), work(), work());
    basis().fromCoefficients(work(), work());
    axpy(factor, work(), out);
  };
}
