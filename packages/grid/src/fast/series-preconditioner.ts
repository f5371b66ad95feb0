import type { Preconditioner } from "@morphogen/core";
import { ONE } from "@morphogen/expr";
import { dot, multiplyEntries } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";
import { product, shapeOf } from "../lattice/line.js";
import type { Problem } from "../scheme/problem.js";
import { ModeStore } from "./axis-modes.js";
import { eigenbasisOf } from "./modal-basis.js";
import type { Parameters } from "./parameters.js";

/** Inverts I − cΔ, with c measured for each species from what the true operator does to a blend of all waves. */
export function seriesPreconditioner(
  arena: Arena,
  { lattice, model }: Problem,
  parameters: Parameters,
): Preconditioner {
  const shape = shapeOf(lattice);
  const size = product(shape);
  const laplacian = lattice.map((line, axis) => ({
    axis,
    line,
    diffusivity: ONE,
    fixed: [false, false] as const,
  }));
  const basis = eigenbasisOf(
    arena,
    new ModeStore(arena, shape),
    model.species.map(() => laplacian),
    parameters,
  );
  const [gains, probe, image] = [0, 1, 2].map(() => arena.vector(size * model.species.length));
  return {
    fit(operator) {
      for (let start = 0; start < gains.length; start += size) {
        const [rates, wave, response] = [basis.eigenvalues(), probe, image].map((all) =>
          all.part(start, size),
        );
        probe.values.fill(0);
        wave.values.set(rates.values.map((_, node) => Math.sin(node * node)));
        operator(probe, image);
        const stiffness = dot(wave, response) / dot(wave, wave) - 1;
        const meanRate = rates.values.reduce((sum, rate) => sum + rate) / size;
        gains.values.set(
          rates.values.map((rate) => 1 / (1 + (stiffness > 0 ? (stiffness * rate) / meanRate : 0))),
          start,
        );
      }
    },
    apply(x, out) {
      basis.toCoefficients(x, out);
      multiplyEntries(out, gains, out);
      basis.fromCoefficients(out, out);
    },
  };
}
