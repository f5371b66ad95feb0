import {
  checkFreeParameter,
  InputError,
  type Json,
  type Plot,
  type Study,
  type Table,
} from "@morphogen/core";
import { num } from "@morphogen/expr";
import * as z from "zod";
import type { Dispersion } from "./dispersion.js";
import { fastestMode, type Mode } from "./domain-modes.js";
import { generalStability, warnIfFrozen } from "./general.js";
import { findThresholds, type Threshold } from "./thresholds.js";
import { hasDispersionRelation, UniformModel } from "./uniform-state.js";

const CURVE_POINTS = 200;

const options = z.strictObject({
  scan: z
    .record(z.string(), z.strictObject({ from: z.number(), to: z.number() }))
    .default({})
    .describe("Parameter → { from, to }: a range in which to find Hopf and Turing thresholds"),
});

/** The curve over the range of wavenumbers in which something happens. */
function drawDispersion(
  dispersion: Dispersion,
  bands: readonly (readonly number[])[],
  fastest: Mode,
): { plots: Plot[]; tables: Table[] } {
  const { samples } = dispersion;
  if (samples.length === 1) return { plots: [], tables: [] };
  const marks = [...bands.flat(), ...dispersion.peaks().map(({ k2 }) => k2)].filter(
    (k2) => k2 > 0 && k2 < samples[samples.length - 1].k2,
  );
  const end = Math.sqrt(marks.length > 0 ? 2 * Math.max(...marks) : 4 * samples[samples.length >> 1].k2);
  const k = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (end * i) / CURVE_POINTS);
  const rates = k.map((value) => dispersion.at(value * value).rate);
  const curves = [
    { label: "growth rate", x: k, y: rates },
    { label: "fastest mode", x: [Math.sqrt(fastest.k2)], y: [fastest.rate], style: "points" as const },
  ];
  const title = "Dispersion relation";
  return {
    plots: [
      {
        name: "dispersion",
        title,
        x: { label: "wavenumber k" },
        y: { label: "growth rate" },
        curves: curves.slice(0, fastest.k2 <= end * end ? 2 : 1),
      },
    ],
    tables: [
      { name: "dispersion", title, columns: ["k", "growth"], rows: k.map((value, i) => [value, rates[i]]) },
    ],
  };
}

function verdictOf({ uniform: [leading], neutral }: Dispersion, fastest: Mode): string {
  if (leading.real > neutral) return leading.imaginary === 0 ? "unstable" : "oscillating";
  return fastest.rate > neutral ? "turing" : "stable";
}

export const stability: Study<z.output<typeof options>> = {
  name: "stability",
  description: "Linear stability of the uniform state: dispersion curve, fastest mode and thresholds",
  options,
  reportNames: ["growth"],
  adapts: "once",
  check(problem, { scan }) {
    if (problem.model.transport?.mixture)
      throw new InputError(
        "The fractions of a mixture add up to one, so every cell has a neutral mode that hides the others. " +
          'State the law as "cross-diffusion" without its last species, or simulate a small disturbance.',
        { path: ["transport"] },
      );
    for (const name of Object.keys(scan)) {
      const path = ["study", "scan", name];
      checkFreeParameter(problem, name, path);
      if (hasDispersionRelation(problem)) continue;
      throw new InputError(
        "A scan needs a uniform state: closed or periodic walls, no flow, and scalar coefficients that do not vary in space.",
        { path },
      );
    }
  },
  async run(context, { scan }) {
    const { problem, services } = context;
    const t = problem.time?.start ?? 0;
    if (!hasDispersionRelation(problem)) return generalStability(context, t);
    if (problem.adapt)
      services.logger.warn('A uniform state is exact on every mesh, so "adapt" has no effect. Remove it.');

    const system = await context.discretise();
    warnIfFrozen(context, system, t);
    const model = await UniformModel.of(context, system, t);
    const state = await model.solve();
    const { values, dispersion } = state;
    const fastest = await fastestMode(context, dispersion);
    const bands = dispersion.bands();
    const thresholds: Threshold[] = [];
    for (const [parameter, range] of Object.entries(scan)) {
      const start = { value: problem.model.parameters[parameter], state };
      thresholds.push(...(await findThresholds(model, { parameter, ...range }, start, services.logger)));
    }

    const u = system.arena.vector(system.size);
    system.fields.represent(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, num(value)])),
      t,
      u,
    );
    await context.record(system, t, u, { growth: fastest.rate });
    const results: Record<string, Json> = {
      verdict: verdictOf(dispersion, fastest),
      state: values,
      growth: fastest.rate,
      fastestMode: {
        k2: fastest.k2,
        wavelength: fastest.k2 > 0 ? (2 * Math.PI) / Math.sqrt(fastest.k2) : null,
        ...(fastest.numbers && { numbers: fastest.numbers }),
      },
      unstableBands: bands.map((band) => band.map((k2) => (k2 === Infinity ? null : k2))),
      eigenvalues: dispersion.uniform.map(({ real, imaginary }) => [real, imaginary]),
      reactivity: dispersion.reactivity(),
      ...(Object.keys(scan).length > 0 && { thresholds }),
    };
    return { results, ...drawDispersion(dispersion, bands, fastest) };
  },
};
