import {
  AXES,
  gradientName,
  InputError,
  type Diagnostic,
  type DiagnosticContext,
  type Probe,
  type Species,
  type System,
} from "@morphogen/core";
import { add, ONE, pow, sym, type Expr } from "@morphogen/expr";
import { axisTransform } from "@morphogen/linalg";
import { WHOLE_DOMAIN, type Box } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { cellValues } from "./cell-values.js";

/** Variation below this share of the field's size is rounding. */
const FLAT = 1e-12;

function speciesIn({ model, domain }: DiagnosticContext, argument: Expr): Species {
  const species = model.species.find(({ name }) => argument.kind === "name" && name === argument.name);
  if (!species || species.uniform || domain.dimension === 0)
    throw new InputError("mode and wavelength take the name of a species that varies in space.");
  return species;
}

/** The numbers of the cosine, or on a periodic axis the Fourier wave, that carries most of a field's variation. */
function dominantMode(system: System, box: Box, name: string, t: number, u: Vector): number[] {
  const [{ shape, values }] = system.fields
    .display(t, u)
    .flatMap(({ mesh, fields }) =>
      fields.filter((field) => field.name === name).map((field) => cellValues(box, mesh, field)),
    );
  const coefficients = system.arena.withScratch((scratch) => {
    const vector = scratch.vectorOf(values);
    box.axes.forEach(({ periodic }, axis) =>
      axisTransform(scratch, periodic ? "fourier" : "cosine", shape, axis).forward(vector, vector),
    );
    return vector.values.slice();
  });

  const numbersOf = (index: number): number[] =>
    shape.map((length, axis) => {
      const k = Math.floor(index / shape.slice(0, axis).reduce((a, b) => a * b, 1)) % length;
      return box.axes[axis].periodic ? Math.min(k, length - k) : k;
    });
  // On a periodic axis the sine and the cosine of one wave count together.
  const energy = new Float64Array(coefficients.length);
  coefficients.forEach((value, index) => {
    energy[numbersOf(index).reduceRight((at, k, axis) => at * shape[axis] + k, 0)] += value * value;
  });
  energy[0] *= FLAT * FLAT;
  return numbersOf(energy.reduce((best, value, index) => (value > energy[best] ? index : best), 0));
}

/** 2π/k, with k² = ∫|∇u|² / ∫(u − mean)². It is exact for one mode, on any domain. */
function meanWavelength({ system, domain }: DiagnosticContext, { name, region }: Species): Probe {
  const slopes = AXES.slice(0, domain.spaceDimension).map((_, axis) => pow(sym(gradientName(name, axis)), 2));
  const integrals = [ONE, sym(name), pow(sym(name), 2), add(...slopes)].map((formula) =>
    system.fields.observe({ kind: "accurate-integral", formula, region }),
  );
  return {
    value(t, u) {
      const [measure, total, square, steepness] = integrals.map((integral) => integral(t, u));
      const variance = square - (total * total) / measure;
      return variance > FLAT * square ? 2 * Math.PI * Math.sqrt(variance / steepness) : Infinity;
    },
  };
}

export const mode: Diagnostic = {
  name: "mode",
  description: "mode(u, x): on a box, the number along x of the strongest mode of u; 0 if u is flat",
  arity: 2,
  create(context, [field, direction]) {
    const { name, region } = speciesIn(context, field);
    const { box } = context.domain;
    const axis = AXES.findIndex((other) => direction.kind === "name" && direction.name === other);
    if (!box || region !== WHOLE_DOMAIN)
      throw new InputError("Modes have numbers only on a whole box. Use wavelength.");
    if (axis < 0) throw new InputError("The second argument of mode is x, y or z.");
    return { value: (t, u) => dominantMode(context.system, box, name, t, u)[axis] };
  },
};

export const wavelength: Diagnostic = {
  name: "wavelength",
  description: "wavelength(u): of the strongest mode of u on a box, and from its mean slope elsewhere",
  arity: 1,
  create(context, [field]) {
    const species = speciesIn(context, field);
    const { box } = context.domain;
    if (!box || species.region !== WHOLE_DOMAIN) return meanWavelength(context, species);
    return {
      value(t, u) {
        const numbers = dominantMode(context.system, box, species.name, t, u);
        return (
          1 /
          Math.hypot(
            ...box.axes.map(
              ({ from, to, periodic }, axis) => numbers[axis] / ((periodic ? 1 : 2) * (to - from)),
            ),
          )
        );
      },
    };
  },
};
