import type { Face, Transport } from "@morphogen/core";
import { div } from "@morphogen/expr";
import * as z from "zod";
import { invert } from "../algebra/invert.js";
import { PairMatrix } from "./pair-matrix.js";
import { mixtureOf, mixtureOptions, pairCoefficients, pairList, refuse } from "./pairs.js";

const options = z.strictObject({
  frictions: pairList.optional().describe("[species, species, value] for every pair"),
  diffusivities: pairList
    .optional()
    .describe("Binary diffusivities, the inverses of the frictions, in their place"),
  ...mixtureOptions,
});

/** ∇u_i + Σ_j c_ij (u_j J_i − u_i J_j) = 0, as B J = −∇u (Cancès, Ehrlacher and Monasse, 2024). */
export const stefanMaxwell: Transport<z.output<typeof options>> = {
  name: "stefan-maxwell",
  description: "A gas mixture, in which every pair of species drags on each other",
  options,
  create(given, context) {
    const { frictions, diffusivities } = given;
    if (!frictions === !diffusivities)
      refuse(context, [], 'Give either "frictions" or "diffusivities", their inverses.');
    const mixture = mixtureOf(given, context);
    const { species } = mixture;
    const size = species.length;
    const [matrix, swaps] = [new PairMatrix(size), new Int32Array(size)];
    const [solved, forces] = [new Float64Array(size), new Float64Array(2 * size * size)];

    /** Leaves B⁻¹ in the matrix. */
    function flux(face: Face, out: Float64Array): void {
      matrix.load(face);
      if (!invert(matrix.entries, size, swaps)) matrix.entries.fill(NaN);
      matrix.negatedProduct(matrix.gradient, out);
    }

    return {
      ...mixture,
      coefficients: frictions
        ? pairCoefficients(context, species, "frictions", frictions)
        : pairCoefficients(context, species, "diffusivities", diffusivities ?? []).map((value) =>
            div(1, value),
          ),
      flux,
      // dJ = −B⁻¹ (d∇u + dB·J).
      slopes(face, out) {
        flux(face, solved);
        matrix.slopesOfProduct(face, solved, forces);
        for (let i = 0; i < size; i++) {
          forces[2 * size * i + i] -= 1 / face.distance;
          forces[2 * size * i + size + i] += 1 / face.distance;
        }
        for (let column = 0; column < 2 * size; column++)
          matrix.negatedProduct(forces, out, column, 2 * size);
      },
    };
  },
};
