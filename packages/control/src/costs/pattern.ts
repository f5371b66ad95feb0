import {
  AXES,
  brief,
  InputError,
  SolveError,
  type CostContext,
  type CostTerm,
  type DisplayField,
  type Piece,
} from "@morphogen/core";
import { evaluator, namesIn } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import * as z from "zod";
import { normalisedData, normalisedModel, rangeOf } from "./normalise.js";
import { patternFigures } from "./pattern-figures.js";
import { placesOf, type Places } from "./places.js";

/** The share of the time so far over which a pattern must have been at rest. */
const RESTING = 0.1;

export const patternKeys = {
  data: z.string().describe("PNG, JPEG, NPY or CSV over the domain's bounding box, or a VTU file"),
  field: z.string().optional().describe("The column or the field, in a file with several"),
  observe: z.string().describe("The species that it shows, or a formula of species and parameters"),
  at: z.number().optional().describe("The time of the picture; by default the end"),
  normalise: z
    .enum(["range", "variance", "model", "none"])
    .default("range")
    .describe(
      "range maps both sides to [0, 1], variance to mean 0 and variance 1, and model maps the model alone to [0, 1]",
    ),
  stationary: z
    .number()
    .positive()
    .optional()
    .describe(
      "Rejects a run whose pattern changes by more than this share of its range in the last tenth of the time",
    ),
};

type PatternOptions = z.output<z.ZodObject<typeof patternKeys>>;
type Parameters = Readonly<Record<string, number>>;

/** A picture and a field of the model, normalised, at the scheme's own points. */
export interface Pattern {
  readonly places: Places;
  readonly data: readonly number[];
  /** The cost whose residuals come from the model's values at the time of the picture. */
  term(residualsOf: (model: readonly number[]) => ArrayLike<number>): CostTerm;
}

interface Viewer {
  readonly places: Places;
  readonly initial: readonly number[];
  valuesAt(t: number, u: Vector, parameters: Parameters): number[];
}

function viewerOf(context: CostContext, observe: string): Viewer {
  const { system, problem } = context;
  const all = problem.model.species.map(({ name }) => name);
  const formula = context.formula(observe, all, ["observe"]);
  const used = [...namesIn(formula)];
  const species = used.filter((name) => all.includes(name));
  const others = used.filter((name) => !all.includes(name));
  const compute = evaluator(formula, [...species, ...others], problem.bindings.functions);

  const find = (t: number, u: Vector): { mesh: Piece["mesh"]; fields: DisplayField[] } => {
    for (const { mesh, fields: shown } of system.fields.display(t, u)) {
      const fields = species.flatMap((name) => shown.filter((field) => field.name === name));
      const isSpatial = mesh.kind === "lattice" || mesh.dimension > 0;
      if (
        isSpatial &&
        fields.length === species.length &&
        new Set(fields.map(({ location }) => location)).size === 1
      )
        return { mesh, fields };
    }
    throw new InputError(
      "A picture shows species that vary in space, on one region and with the same kind of unknowns.",
      {
        path: [...context.path, "observe"],
      },
    );
  };
  const valuesOf = (fields: readonly DisplayField[], parameters: Parameters): number[] => {
    if (formula.kind === "name") return Array.from(fields[0].values);
    const constants = others.map((name) => parameters[name]);
    return Array.from(fields[0].values, (_, i) =>
      compute(...fields.map(({ values }) => values[i]), ...constants),
    );
  };

  const [start, state] = [problem.time?.start ?? 0, system.arena.vector(system.size)];
  system.initial(start, state);
  const first = find(start, state);
  system.arena.release(state);
  return {
    places: placesOf(first.mesh, first.fields[0].location, problem.domain),
    initial: valuesOf(first.fields, problem.model.parameters),
    valuesAt(t, u, parameters) {
      const { mesh, fields } = find(t, u);
      if (mesh !== first.mesh)
        throw new InputError('A picture cannot be compared on a mesh that moves. Use "series" with at(…).');
      return valuesOf(fields, parameters);
    },
  };
}

async function readPicture(
  context: CostContext,
  { data, field, observe }: PatternOptions,
  places: Places,
): Promise<number[]> {
  const request = { file: data, field, species: observe, resolution: places.resolution };
  const values = new Float64Array(places.count);
  (await context.problem.readField(context.path, request)).sample(places, 0, values);
  return Array.from(values);
}

function timesOf({ problem, path }: CostContext, { at, stationary }: PatternOptions): number[] {
  const { start = 0, end = 0 } = problem.time ?? {};
  const t = at ?? end;
  if (t < start || t > end)
    throw new InputError(`The time ${t} lies outside the run, from ${start} to ${end}.`, {
      path: [...path, "at"],
    });
  return stationary === undefined || t === start ? [t] : [t - RESTING * (t - start), t];
}

function rejectMoving(before: readonly number[], after: readonly number[], limit: number): void {
  const { low, high } = rangeOf(after);
  const change = rangeOf(after.map((value, i) => Math.abs(value - before[i]))).high / (high - low);
  if (change > limit)
    throw new SolveError(
      `The pattern is not stationary: it has just changed by ${brief(change)} of its range.`,
    );
}

/** The value at each place of a formula of the coordinates and of `data`. */
export function weightsOf(context: CostContext, { places, data }: Pattern, text: string | number): number[] {
  const names = ["data", ...AXES.slice(0, places.coordinates.length)];
  const compute = evaluator(context.freeze(context.formula(text, names, ["weight"])), names);
  const weights = data.map((value, i) => compute(value, ...places.coordinates.map((axis) => axis[i])));
  if (weights.every((weight) => weight >= 0 && weight < Infinity) && weights.some((weight) => weight > 0))
    return weights;
  throw new InputError("The weight must be finite and not negative, and above 0 somewhere.", {
    path: [...context.path, "weight"],
  });
}

export async function patternOf(context: CostContext, options: PatternOptions): Promise<Pattern> {
  const { observe, normalise, stationary } = options;
  const viewer = viewerOf(context, observe);
  const { places } = viewer;
  const times = timesOf(context, options);
  const given = context.startsFromTargets ? viewer.initial : await readPicture(context, options, places);
  const data = normalisedData(given, normalise === "model" ? "none" : normalise, observe);
  let [earlier, latest]: (readonly number[])[] = [[], []];
  return {
    places,
    data,
    term: (residualsOf) => ({
      times,
      residuals({ t, u, parameters }, index) {
        const values = viewer.valuesAt(t, u, parameters);
        if (index < times.length - 1) {
          earlier = values;
          return [];
        }
        if (index > 0 && stationary !== undefined) rejectMoving(earlier, values, stationary);
        latest = normalisedModel(values, normalise === "model" ? "range" : normalise, observe);
        return residualsOf(latest);
      },
      compare: () => patternFigures(observe, places, latest, data),
    }),
  };
}
