import { axisTransform, phaseStep, type AxisTransform, type TransformKind } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";
import { denseModes } from "./dense-modes.js";
import type { AxisDiffusion } from "./separable.js";

/** The eigenvectors of the second derivative along one axis, with their eigenvalues. */
export interface AxisModes extends AxisTransform {
  readonly eigenvalues: readonly number[];
}

/** Makes modes on demand. Species with the same kinds of wall share them. */
export class ModeStore {
  private readonly known = new Map<string, AxisModes>();

  constructor(
    private readonly arena: Arena,
    readonly shape: readonly number[],
  ) {}

  of(part: AxisDiffusion): AxisModes {
    const key = [part.axis, part.line.atCorners, ...part.fixed].join();
    const modes =
      this.known.get(key) ??
      (part.line.atCorners ? denseModes(this.arena, this.shape, part) : this.waves(part));
    this.known.set(key, modes);
    return modes;
  }

  private waves({ axis, line, fixed }: AxisDiffusion): AxisModes {
    const kinds: TransformKind[] = ["cosine", "sine-cosine", "cosine-sine", "sine"];
    const kind = line.periodic ? "fourier" : kinds[Number(fixed[0]) + 2 * Number(fixed[1])];
    const eigenvalues = Array.from({ length: line.size }, (_, k) => {
      const step = phaseStep(kind, line.size, k);
      return -(((line.spectral ? step : 2 * Math.sin(step / 2)) / line.spacing) ** 2);
    });
    return { ...axisTransform(this.arena, kind, this.shape, axis), eigenvalues };
  }
}
