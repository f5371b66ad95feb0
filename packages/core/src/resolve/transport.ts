import { add, apply, mul, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { FluxLaw, Formula, Json, Model, Slot, Species, TransportLaw } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { atKeySync } from "../source/format-error.js";
import { splitSlot, type Resolver } from "./resolver.js";
import { CONSTANT, LOCAL, type Kind } from "./vocabulary.js";

interface Setting {
  readonly resolver: Resolver;
  readonly domain: Domain;
  readonly species: readonly string[];
}

/** Σ u (ln u − potential), with 0·ln 0 = 0. */
function mixingEntropy(species: readonly string[], potentials: readonly Expr[]): Expr {
  const terms = species
    .map(sym)
    .map((u, i) => apply("if", apply("==", u, 0), 0, mul(u, sub(apply("ln", u), potentials[i]))));
  return add(...terms);
}

/** What is wrong with the shape of a law, which may come from plain JavaScript. */
function faultOf(law: TransportLaw | undefined, known: readonly string[]): string | undefined {
  if (!law || !["matrix", "flux", "interface"].includes(law.kind))
    return 'must return a law whose "kind" is "matrix" or "flux".';
  const size = law.species?.length;
  if (!size) return 'needs "species", a list of names.';
  const stray = law.species.find((name) => !known.includes(name));
  if (stray !== undefined) return `moves "${stray}", which is not a species.${didYouMean(stray, known)}`;
  const repeated = law.species.find((name, index) => law.species.indexOf(name) < index);
  if (repeated !== undefined) return `lists the species "${repeated}" twice.`;
  if (law.kind === "matrix" && (law.matrix?.length !== size || law.matrix.some((row) => row.length !== size)))
    return `needs a matrix of ${size} rows of ${size} entries, for ${law.species.join(", ")} in that order.`;
  if (law.kind !== "flux") return undefined;
  if (typeof law.flux !== "function") return 'needs "flux", a function.';
  return law.potentials && law.potentials.length !== size
    ? "needs one potential for each species."
    : undefined;
}

function createLaw(setting: Setting, slot: Slot, path: KeyPath): TransportLaw<Expr> {
  const { resolver, domain, species } = setting;
  const { vocabulary } = resolver;
  const { contribution, options } = resolver.choose("transports", slot, path);
  const within = `the transport law "${contribution.name}"`;
  const given = atKeySync(path, () =>
    contribution.create(options, {
      ...resolver.contextAt(path),
      species,
      domain,
      localFormula: (text, key) => vocabulary.formula(text, LOCAL, { path: [...path, ...key] }),
      law: (inner, key) => createLaw(setting, inner, [...path, ...key]),
    }),
  );
  const resolving = (allowed: readonly Kind[]) => (formula: Formula) =>
    typeof formula === "object"
      ? vocabulary.restrict(formula, allowed, { path, within })
      : vocabulary.formula(formula, allowed, { path, within });
  const [constant, local] = [CONSTANT, LOCAL].map(resolving);
  const entropyOf = ({ entropy }: TransportLaw): Expr | undefined =>
    entropy === undefined ? undefined : local(entropy);
  const fluxLaw = (law: FluxLaw): FluxLaw<Expr> => {
    const potentials = law.potentials?.map(constant) ?? law.species.map(() => ZERO);
    return {
      kind: "flux",
      species: law.species,
      mixture: law.mixture,
      coefficients: law.coefficients?.map(constant),
      potentials,
      entropy: entropyOf(law) ?? (law.mixture ? mixingEntropy(law.species, potentials) : undefined),
      flux: law.flux.bind(law),
      slopes: law.slopes?.bind(law),
    };
  };

  const fault = faultOf(given, species);
  if (fault) throw new InputError(`The transport law "${contribution.name}" ${fault}`, { path });
  if (given.kind === "flux") return fluxLaw(given);
  const entropy = entropyOf(given);
  return given.kind === "matrix"
    ? { ...given, entropy, matrix: given.matrix.map((row) => row.map(local)) }
    : { ...given, entropy, left: fluxLaw(given.left), right: fluxLaw(given.right) };
}

/** Refuses a law that joins the fluxes of species which have no place in common to flow in. */
export function checkMovedSpecies({ species: names }: TransportLaw<Expr>, species: readonly Species[]): void {
  const moved = species.filter(({ name }) => names.includes(name));
  for (const { name, uniform, region } of moved) {
    if (!uniform && region === moved[0].region) continue;
    const fault = uniform
      ? `${name} is uniform, so a transport law cannot move it`
      : "The species of a transport law must share one region";
    throw new InputError(`${fault}. State those that it moves under "species" in the law.`, {
      path: ["species", name, uniform ? "uniform" : "region"],
    });
  }
}

function formulasIn(law: TransportLaw<Expr>): readonly Expr[] {
  if (law.kind === "matrix") return law.matrix.flat();
  if (law.kind === "flux") return [...(law.coefficients ?? []), ...(law.potentials ?? [])];
  return [law.left, law.right].flatMap(formulasIn);
}

/** The law that a model file names, and what the model says of it. */
export function resolveTransport(
  setting: Setting,
  slot: Slot,
): { law: TransportLaw<Expr>; stated: NonNullable<Model["transport"]> } {
  const path = ["transport"];
  if (setting.domain.dimension === 0)
    throw new InputError("A transport law needs a domain, and the model has none.", { path });
  const law = createLaw(setting, slot, path);
  const { type, keys } = splitSlot(slot);
  const mixture = law.kind === "interface" || (law.kind === "flux" && law.mixture === true);
  const twoPoint = law.kind !== "matrix";
  return { law, stated: { type, options: keys as Json, formulas: formulasIn(law), mixture, twoPoint } };
}
