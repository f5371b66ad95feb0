import type { Transport } from "@morphogen/core";
import * as z from "zod";
import { formula, speciesOption } from "./pairs.js";

const options = z.strictObject({
  matrix: z.array(z.array(formula)).describe("A in J = −A∇u: a row of formulas for each species"),
  species: speciesOption,
  entropy: formula.optional().describe("The density whose integral reports call entropy"),
});

export const crossDiffusion: Transport<z.output<typeof options>> = {
  name: "cross-diffusion",
  description: "Fluxes J = −A∇u with any matrix of formulas, as in chemotaxis and competing populations",
  options,
  create: ({ matrix, species, entropy }, context) => ({
    kind: "matrix",
    species: species ?? context.species,
    matrix: matrix.map((row, i) => row.map((entry, j) => context.localFormula(entry, ["matrix", i, j]))),
    entropy: entropy === undefined ? undefined : context.localFormula(entropy, ["entropy"]),
  }),
};
