import type { Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Scope } from "../container/scope.js";
import type { Model, Problem, Slot } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { refuseUntreated } from "../features.js";
import { checkAgainst } from "../schema/check.js";
import { modelFileSchema, namesSchema } from "../schema/model-file.js";
import { checkOutline } from "../schema/outline.js";
import { atKeySync } from "../source/format-error.js";
import { resolveAdapt } from "./adapt.js";
import { declareNames } from "./declarations.js";
import { resolveDomain } from "./domain.js";
import { reviewConditions } from "./idle-conditions.js";
import { Measures } from "./measures.js";
import { checkProblemSize } from "./problem-size.js";
import { readField, readInputs } from "./read-field.js";
import { fingerprintOf, portableText } from "./record.js";
import { resolveReports, type ReportPlan } from "./reports.js";
import { Resolver } from "./resolver.js";
import { resolveExchanges, resolveSpecies } from "./species.js";
import { declareStudyFields, withStudySpecies, type Extended } from "./study-species.js";
import { resolveTime } from "./time.js";
import { regionOfSpecies, resolveTissue } from "./tissue.js";
import { checkMovedSpecies, resolveTransport } from "./transport.js";
import { LOCAL } from "./vocabulary.js";

/** A problem, with the parts that only the core uses. */
export interface ResolvedProblem extends Problem {
  readonly plan: ReportPlan;
  readonly kinetics: readonly string[];
  readonly parameterKeys: Readonly<Record<string, KeyPath>>;
  /** Parameters whose values went into the domain, the time or an option. */
  readonly builtIn: ReadonlySet<string>;
  /** When the domain had been read, by `performance.now()`. */
  readonly clockStart: number;
  formula(text: string | number, path: KeyPath): Expr;
  readonly choose: Resolver["choose"];
  /** All that the solution depends on, by key. A checkpoint must match it. */
  fingerprint(): Record<string, string>;
}

function required(slot: Slot | undefined, key: string): Slot {
  if (slot === undefined)
    throw new InputError(`Name a "${key}": no plugin provides a default.`, { path: [] });
  return slot;
}

export async function resolveProblem(
  scope: Scope,
  data: unknown,
  fileName: string | undefined,
): Promise<ResolvedProblem> {
  checkOutline(data);
  return withStudySpecies(scope, data, (extended) => resolveExtended(scope, data, extended, fileName));
}

async function resolveExtended(
  scope: Scope,
  data: unknown,
  { data: extended, added }: Extended,
  fileName: string | undefined,
): Promise<ResolvedProblem> {
  const resolver = new Resolver(scope, fileName);
  const { vocabulary } = resolver;
  const declarations = await declareNames(resolver, checkAgainst(namesSchema, extended, []));
  const file = resolver.check(modelFileSchema, extended, []);
  vocabulary.seed = file.seed;

  const frozenBefore = vocabulary.frozen.length;
  const domain = resolveTissue(resolver, file.tissue, await resolveDomain(resolver, file.domain));
  for (const name of vocabulary.frozen.slice(frozenBefore)) vocabulary.fixed.set(name, "the domain");
  const clockStart = performance.now();
  const regionOf = (name: string): string =>
    (Object.hasOwn(file.species, name) && regionOfSpecies(file.species[name])) || WHOLE_DOMAIN;
  const regions = new Map(declarations.species.map((name) => [name, regionOf(name)]));
  const measures = new Measures(vocabulary, domain, regions);
  measures.declareFunctions(scope.list("diagnostics"));

  await readInputs(resolver, file.inputs, domain);
  const species = await resolveSpecies(resolver, file, domain, declarations);
  const exchanges = resolveExchanges(resolver, file, domain, declarations.species);
  const movable = declarations.species.filter((name) => !added.includes(name));
  const transport =
    file.transport === undefined
      ? undefined
      : resolveTransport({ resolver, domain, species: movable }, file.transport);
  if (transport) checkMovedSpecies(transport.law, species);
  for (const one of species)
    reviewConditions(one, domain, transport?.law.species ?? [], scope.services.logger);
  const studySlot = required(file.study ?? scope.defaults?.study(file.time !== undefined), "study");
  const study = resolver.choose("studies", studySlot, ["study"]);
  const delegate = study.contribution.delegate?.(study.options);
  const reporting = delegate ? resolver.choose("studies", delegate, ["study", "study"]) : study;
  const fields = declareStudyFields(vocabulary, reporting, species);
  for (const { name, region } of fields) regions.set(name, region);
  const frozenBeforeReports = vocabulary.frozen.length;
  const plan = resolveReports(file, {
    vocabulary,
    measures,
    domain,
    kinetics: declarations.kinetics,
    study: reporting.contribution,
  });
  const fixedInReports = new Set(vocabulary.frozen.slice(frozenBeforeReports));
  declarations.checkUnused();

  const stated: Model = {
    parameters: { ...vocabulary.parameters },
    inputs: Object.keys(vocabulary.inputs),
    species: [...species, ...fields],
    exchanges,
    transport: transport?.stated,
  };
  const time = resolveTime(resolver, file, stated);
  const prepared = atKeySync(
    ["time", "integrator"],
    () => time?.integrator.contribution.prepare?.(stated) ?? stated,
  );
  // A mesh that adapts does not stay a box.
  const shape = file.adapt ? { ...domain, box: undefined } : domain;
  const schemeSlot = required(
    file.discretisation ?? scope.defaults?.discretisation(prepared, shape),
    "discretisation",
  );
  const discretisation = resolver.choose("discretisations", schemeSlot, ["discretisation"]);
  const model =
    reporting.contribution.suit?.(prepared, discretisation.contribution, reporting.options) ?? prepared;
  refuseUntreated(discretisation.contribution, scope.list("discretisations"), model, domain);

  const { every, formats } = file.output;
  const writers = formats
    ? [...new Set(formats.map((name, index) => scope.find("writers", name, ["output", "formats", index])))]
    : scope.list("writers").filter((writer) => writer.byDefault);
  const choices = {
    discretisation: schemeSlot,
    study: studySlot,
    "time.integrator": file.time?.integrator ?? time?.integrator.contribution.name ?? null,
  };

  const problem: ResolvedProblem = {
    title: file.title,
    seed: file.seed,
    model,
    bindings: { inputs: vocabulary.inputs, functions: vocabulary.functions, transport: transport?.law },
    domain,
    fixedParameters: vocabulary.fixed,
    fixedInReports,
    discretisation,
    time,
    adapt: file.adapt && resolveAdapt(resolver, file.adapt, { domain, time, discretisation, study }),
    study,
    output: { every, writers },
    plan,
    kinetics: declarations.kinetics.map(({ contribution }) => contribution.name),
    parameterKeys: vocabulary.parameterKeys,
    builtIn: new Set(vocabulary.frozen),
    clockStart,
    formula: (text, path) => vocabulary.formula(text, LOCAL, { path }),
    choose: (point, slot, path) => resolver.choose(point, slot, path),
    contextAt: (path) => resolver.contextAt(path),
    readField: (path, request) => readField(resolver, path, { ...request, domain }),
    text: () => portableText(resolver, data, { ...choices, seed: file.seed }, fileName),
    fingerprint: () => fingerprintOf(resolver, data, { ...choices, seed: file.seed }, model),
  };
  checkProblemSize(problem);
  atKeySync(["study"], () => study.contribution.check?.(problem, study.options));
  return problem;
}
