// The options that the laws of mixtures share.
import { didYouMean, InputError, type KeyPath, type TransportContext } from "@morphogen/core";
import { evaluate, type Expr } from "@morphogen/expr";
import * as z from "zod";

export const formula = z.union([z.string(), z.number()]);
export const pairList = z.array(z.tuple([z.string(), z.string(), formula]));
export const speciesOption = z
  .array(z.string())
  .min(1)
  .optional()
  .describe("The species that it moves; all by default");
export const mixtureOptions = {
  species: speciesOption,
  potentials: z
    .record(z.string(), formula)
    .default({})
    .describe("Species → its reference potential; 0 by default"),
};

export function refuse(context: TransportContext, key: KeyPath, message: string): never {
  throw new InputError(message, { path: [...context.path, ...key] });
}

function indexOf(context: TransportContext, species: readonly string[], name: string, key: KeyPath): number {
  if (!species.includes(name))
    refuse(context, key, `"${name}" is not a species of this mixture.${didYouMean(name, species)}`);
  return species.indexOf(name);
}

export function mixtureOf(
  options: z.output<z.ZodObject<typeof mixtureOptions>>,
  context: TransportContext,
): { kind: "flux"; mixture: true; species: readonly string[]; potentials: Expr[] } {
  const { species = context.species, potentials } = options;
  species.forEach((name, index) => indexOf(context, context.species, name, ["species", index]));
  if (species.length < 2) refuse(context, [], "A mixture needs two species or more.");
  for (const name of Object.keys(potentials)) indexOf(context, species, name, ["potentials", name]);
  const potentialOf = (name: string): Expr =>
    context.formula(Object.hasOwn(potentials, name) ? potentials[name] : 0, [], ["potentials", name]);
  return { kind: "flux", mixture: true, species, potentials: species.map(potentialOf) };
}

/** One positive coefficient for each pair of species, in the order 10, 20, 21, 30, … */
export function pairCoefficients(
  context: TransportContext,
  species: readonly string[],
  key: string,
  pairs: z.output<typeof pairList>,
): Expr[] {
  const found = new Map<string, Expr>();
  pairs.forEach(([first, second, text], entry) => {
    const [i, j] = [first, second].map((name, at) => indexOf(context, species, name, [key, entry, at]));
    const pair = `${Math.max(i, j)} ${Math.min(i, j)}`;
    if (i === j) refuse(context, [key, entry], `A pair needs two different species, not ${first} twice.`);
    if (found.has(pair))
      refuse(
        context,
        [key, entry],
        `The pair ${first}, ${second} is given twice. One coefficient serves both orders.`,
      );
    const coefficient = context.formula(text, [], [key, entry, 2]);
    const value = evaluate(context.freeze(coefficient));
    if (!(value > 0 && value < Infinity))
      refuse(
        context,
        [key, entry, 2],
        `The coefficient of the pair ${first}, ${second} must be positive, but is ${value}.`,
      );
    found.set(pair, coefficient);
  });
  return species.flatMap((second, i) =>
    species
      .slice(0, i)
      .map(
        (first, j) =>
          found.get(`${i} ${j}`) ??
          refuse(
            context,
            [key],
            `The pair ${first}, ${second} is missing. Add [${first}, ${second}, value].`,
          ),
      ),
  );
}
