import type { Preconditioner } from "@morphogen/core";
import { axisTransform, dot, multiplyEntries, type LinearOperator } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { tabulate, type FaceGrid } from "./faces.js";

/** The metric grows towards a face's corners, so the best constant exceeds the one measured in its middle. */
const METRIC = 2;

/** Inverts I − γcΔ on each face's own square, with c measured for each species from the true operator. */
export class FacePreconditioner implements Preconditioner {
  readonly apply: LinearOperator;
  private readonly gains: Vector;
  private readonly probe: Vector;
  private readonly image: Vector;

  constructor(
    arena: Arena,
    private readonly grid: FaceGrid,
    size: number,
  ) {
    const shape = [grid.size, grid.size, size / grid.size ** 2];
    const transforms = [0, 1].map((axis) => axisTransform(arena, "fourier", shape, axis));
    [this.gains, this.probe, this.image] = [0, 1, 2].map(() => arena.vector(size));
    const wave = tabulate(
      grid.ticks,
      (_, t, p) => grid.window(t) * grid.window(p) * Math.cos(this.wavenumber(grid.size / 8) * t),
    );
    for (let start = 0; start < size; start += wave.length) this.probe.values.set(wave, start);
    this.apply = (x, out) => {
      transforms[0].forward(x, out);
      transforms[1].forward(out, out);
      multiplyEntries(out, this.gains, out);
      for (const transform of transforms) transform.inverse(out, out);
    };
  }

  /** @param operator I − γA. */
  fit(operator: LinearOperator): void {
    const { size } = this.grid;
    const length = 6 * size * size;
    operator(this.probe, this.image);
    for (let start = 0; start < this.gains.length; start += length) {
      const [probe, image, gains] = [this.probe, this.image, this.gains].map((vector) =>
        vector.part(start, length),
      );
      const stiffness =
        (METRIC * Math.max(0, dot(probe, image) / dot(probe, probe) - 1)) / this.wavenumber(size / 8) ** 2;
      const square = (at: number): number =>
        this.wavenumber(at % size) ** 2 + this.wavenumber(Math.floor(at / size) % size) ** 2;
      gains.values.set(gains.values.map((_, at) => 1 / (1 + stiffness * square(at))));
    }
  }

  /** Of coefficient k. The last mode has no derivative. */
  private wavenumber(k: number): number {
    const { size, reach } = this.grid;
    return 2 * k === size ? 0 : (Math.PI * Math.min(k, size - k)) / reach;
  }
}
