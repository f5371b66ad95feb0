import { isZero, namesIn, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import {
  AXES,
  gradientName,
  type BoundaryCondition,
  type Discretisation,
  type Feature,
  type Model,
  type Species,
} from "./contracts/index.js";
import { InputError, type KeyPath } from "./errors.js";

const WORDS: Readonly<Record<Feature, string>> = {
  diffusion: "diffusion",
  "variable-diffusion": "a diffusivity that varies in space or time",
  "tensor-diffusion": "anisotropic diffusion",
  "nonlinear-diffusion": "a diffusivity that depends on the solution",
  convection: "convection",
  "nonlinear-convection": "a velocity that depends on the solution",
  "boundary-value": "a fixed boundary value",
  "coupled-boundary-value": "a boundary value that depends on the solution",
  "boundary-flux": "a flux through the boundary",
  gradients: "the gradient of a species in a term",
  "driven-flux": "a flux that is given as a formula",
  periodic: "a periodic domain",
  "species-regions": "a species that lives on a region",
  "uniform-species": "a uniform species",
  exchanges: "exchanges",
  tissue: "a tissue",
  transport: "a transport law",
  "two-point-transport": "a law of two-point fluxes",
};

export function diffusionFormulas({ diffusion }: Species): readonly Expr[] {
  if (!diffusion) return [];
  return diffusion.kind === "scalar" ? [diffusion.value] : diffusion.rows.flat();
}

/** The default first, and then those on named regions. */
export function conditionsOf({ boundary }: Species): BoundaryCondition[] {
  return [boundary.elsewhere, ...boundary.regions.map(({ condition }) => condition)];
}

/** Every formula of the model's terms and boundary conditions. */
export function formulasOf({ species, exchanges, transport }: Model): Expr[] {
  const own = species.flatMap((one) => [
    one.reaction,
    ...diffusionFormulas(one),
    ...(one.velocity ?? []),
    ...(one.drive ?? []),
    ...(one.efflux ? [one.efflux] : []),
    ...conditionsOf(one).map(({ formula }) => formula),
  ]);
  return [...own, ...exchanges.map(({ rate }) => rate), ...(transport?.formulas ?? [])];
}

/** What some formulas depend on, besides the parameters. */
export function dependenciesOf(
  model: Model,
  formulas: readonly Expr[],
): { gradients: boolean; solution: boolean; place: boolean; time: boolean } {
  const names = namesIn(...formulas);
  const gradients = model.species.some(({ name }) =>
    AXES.some((_, axis) => names.has(gradientName(name, axis))),
  );
  return {
    gradients,
    solution: gradients || model.species.some(({ name }) => names.has(name)),
    place: [...AXES, ...model.inputs].some((name) => names.has(name)),
    time: names.has("t"),
  };
}

/** A species with no diffusion whose velocity depends on itself, so that its waves can break. */
export function shockProneSpecies({ species }: Model): Species | undefined {
  return species.find(
    (one) => namesIn(...(one.velocity ?? [])).has(one.name) && diffusionFormulas(one).every(isZero),
  );
}

/** Each feature that a model uses, with the first key that uses it. */
export function featuresOf(model: Model, domain: Domain): Map<Feature, KeyPath> {
  const features = new Map<Feature, KeyPath>();
  const note = (feature: Feature, isUsed: unknown, ...path: KeyPath): void => {
    if (isUsed && !features.has(feature)) features.set(feature, path);
  };

  for (const species of model.species) {
    const own = (feature: Feature, isUsed: unknown, key: string): void =>
      note(feature, isUsed, "species", species.name, key);
    const conditions = conditionsOf(species);
    const values = conditions.filter(({ kind }) => kind === "value").map(({ formula }) => formula);
    const diffusion = dependenciesOf(model, diffusionFormulas(species));
    const velocity = dependenciesOf(model, species.velocity ?? []);
    const isOpen = conditions.some(
      ({ kind, formula }) => kind === "diffusiveInflux" || (kind === "influx" && !isZero(formula)),
    );

    note("tissue", domain.tissue, "tissue");
    own("species-regions", species.region !== WHOLE_DOMAIN, "region");
    own("uniform-species", species.uniform, "uniform");
    own("diffusion", species.diffusion, "diffusion");
    own("variable-diffusion", diffusion.place || diffusion.time, "diffusion");
    own("tensor-diffusion", species.diffusion?.kind === "tensor", "diffusion");
    own("nonlinear-diffusion", diffusion.solution, "diffusion");
    own("driven-flux", species.drive, "diffusion");
    own("convection", species.velocity, "velocity");
    own("nonlinear-convection", velocity.solution, "velocity");
    own("boundary-value", values.length > 0, "boundary");
    own("coupled-boundary-value", dependenciesOf(model, values).solution, "boundary");
    own("boundary-flux", isOpen, "boundary");
    own("gradients", diffusion.gradients, "diffusion");
    own("gradients", velocity.gradients, "velocity");
    own("gradients", dependenciesOf(model, [species.reaction]).gradients, "reaction");
    own(
      "gradients",
      dependenciesOf(
        model,
        conditions.map(({ formula }) => formula),
      ).gradients,
      "boundary",
    );
  }
  note("periodic", domain.periodic, "domain");
  note("exchanges", model.exchanges.length > 0, "exchanges");
  note(
    "gradients",
    dependenciesOf(
      model,
      model.exchanges.map(({ rate }) => rate),
    ).gradients,
    "exchanges",
  );
  note("transport", model.transport, "transport");
  note("gradients", dependenciesOf(model, model.transport?.formulas ?? []).gradients, "transport");
  note("two-point-transport", model.transport?.twoPoint, "transport");
  return features;
}

/** Whether a discretisation works on a domain with its default options, as far as it says. */
function suits(scheme: Discretisation, domain: Domain): boolean {
  if (domain.dimension === 0 || scheme.name === "well-mixed")
    return domain.dimension === 0 && scheme.name === "well-mixed";
  const defaults = scheme.options?.safeParse({});
  const kinds = defaults?.success === false ? undefined : scheme.claims?.(defaults?.data).domains;
  const isFlat = domain.dimension === domain.spaceDimension;
  const has = { box: domain.box, mesh: isFlat, surface: !isFlat, sphere: domain.sphere };
  return !kinds || kinds.some((kind) => has[kind]);
}

/** Refuses, by name, the first thing in the model that the discretisation does not treat. */
export function refuseUntreated(
  chosen: Discretisation,
  others: readonly Discretisation[],
  model: Model,
  domain: Domain,
): void {
  if (chosen.wraps) return;
  const features = featuresOf(model, domain);
  if (features.has("two-point-transport") && !chosen.treats.includes("two-point-transport")) {
    throw new InputError(
      `"${model.transport?.type}" gives two-point fluxes, which only "fvm" takes. Choose that discretisation.`,
      { path: ["transport"] },
    );
  }
  for (const [feature, path] of features) {
    if (chosen.treats.includes(feature)) continue;
    const names = others
      .filter(
        (other) => suits(other, domain) && [...features.keys()].every((used) => other.treats.includes(used)),
      )
      .map(({ name }) => `"${name}"`);
    const advice =
      names.length > 0
        ? `Try ${names.join(" or ")}.`
        : "No installed discretisation treats this whole model, so remove that part.";
    const reason = chosen.reasons?.[feature] ?? "that is not built";
    throw new InputError(
      `The discretisation "${chosen.name}" cannot treat ${WORDS[feature]}: ${reason}. ${advice}`,
      {
        path,
      },
    );
  }
}
