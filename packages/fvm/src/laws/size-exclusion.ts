import type { Transport } from "@morphogen/core";
import * as z from "zod";
import { PairMatrix } from "./pair-matrix.js";
import { mixtureOf, mixtureOptions, pairCoefficients, pairList } from "./pairs.js";

const options = z.strictObject({
  diffusivities: pairList.describe("[species, species, value] for every pair"),
  ...mixtureOptions,
});

/** J_i = −Σ_j D_ij (u_j ∇u_i − u_i ∇u_j), as J = −B ∇u (Cancès and Gaudeul, 2020). */
export const sizeExclusion: Transport<z.output<typeof options>> = {
  name: "size-exclusion",
  description: "A solid mixture, in which species move by swapping places",
  options,
  create(given, context) {
    const mixture = mixtureOf(given, context);
    const size = mixture.species.length;
    const matrix = new PairMatrix(size);
    return {
      ...mixture,
      coefficients: pairCoefficients(context, mixture.species, "diffusivities", given.diffusivities),
      flux(face, out) {
        matrix.load(face);
        matrix.negatedProduct(matrix.gradient, out);
      },
      slopes(face, out) {
        matrix.load(face);
        matrix.slopesOfProduct(face, matrix.gradient, out);
        for (let i = 0; i < size; i++) {
          for (let j = 0; j < size; j++) {
            const [at, conductance] = [2 * size * i + j, matrix.entries[i * size + j] / face.distance];
            out[at] = conductance - out[at];
            out[at + size] = -conductance - out[at + size];
          }
        }
      },
    };
  },
};
