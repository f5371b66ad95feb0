import { InputError, type CostFunctional } from "@morphogen/core";
import * as z from "zod";
import { fourierTransform, type Spectrum } from "./fourier.js";
import { meanOf } from "./normalise.js";
import { patternKeys, patternOf } from "./pattern.js";
import { SPECTRAL_DISTANCES, wavesOf } from "./spectral-distances.js";

const options = z.strictObject({
  ...patternKeys,
  compare: z
    .enum(["amplitude", "radial", "phase", "dominant"])
    .default("amplitude")
    .describe(
      "The amplitude of each wave, that of each ring of wavenumbers, the phases, or the strongest wave",
    ),
  weight: z.number().positive().default(1).describe("A factor on the squares"),
});

export const spectrum: CostFunctional<z.output<typeof options>> = {
  name: "spectrum",
  description:
    "The squared distance between the Fourier transforms of a picture and a field; it also matches a reversed pattern",
  options,
  async create(context, own) {
    const pattern = await patternOf(context, own);
    const pixels = pattern.places.pixels();
    if (!pixels)
      throw new InputError('A field on a curve or a surface has no Fourier transform. Use "image".');
    const transform = fourierTransform(
      context.system.arena,
      pixels.axes.map(({ length }) => length),
    );
    const spectrumOf = (values: readonly number[]): Spectrum => {
      const painted = pixels.paint(values);
      const mean = meanOf(painted.filter((value) => !Number.isNaN(value)));
      return transform(painted.map((value) => (Number.isNaN(value) ? 0 : value - mean)));
    };
    const distance = SPECTRAL_DISTANCES[own.compare](spectrumOf(pattern.data), wavesOf(pixels.axes));
    return {
      ...pattern.term((model) =>
        distance(spectrumOf(model)).map((residual) => Math.sqrt(own.weight) * residual),
      ),
      stepped: own.compare === "dominant",
    };
  },
};
