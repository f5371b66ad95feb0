import {
  brief,
  InputError,
  Pauses,
  SolveError,
  type AdaptSettings,
  type ErrorEstimate,
  type EstimatorContext,
  type Problem,
  type StudyContext,
  type System,
} from "@morphogen/core";
import {
  counting,
  findOwners,
  MeshError,
  regionMeasure,
  simplexCount,
  vertexCount,
  type Domain,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import type { MeshHistory } from "./history.js";
import { leastNorm } from "./least-norm.js";
import { mark, sumOf } from "./marking.js";

export interface Search {
  readonly context: StudyContext;
  readonly settings: AdaptSettings;
  /** On the base mesh, with the span that is to be covered. */
  readonly problem: Problem;
  readonly history: MeshHistory;
  /** The time by which the mesh is known. */
  readonly t: number;
}

/** What came of one mesh: the estimates at each check. With none, the solve failed. */
interface Trial {
  readonly system: System;
  readonly estimates: readonly (readonly ErrorEstimate[])[];
}

/** A mesh can be too coarse to solve on at all. This many of them are refined throughout before giving up. */
const MOST_FAILURES = 2;

export function meshOf(domain: Domain): SimplexMesh {
  if (!domain.mesh) throw new Error("A domain that can be refined has a mesh");
  return domain.mesh();
}

function cellsOf({ dimension, cells }: SimplexMesh): MeshRegion {
  return { dimension, simplices: cells };
}

export function refine(domain: Domain, cells: Int32Array, { refinement }: AdaptSettings): Domain {
  try {
    return domain.refinedLocally?.(cells, refinement) ?? domain;
  } catch (cause) {
    throw cause instanceof MeshError ? new InputError(cause.message, { path: ["domain"], cause }) : cause;
  }
}

export async function estimateOn(
  { model, bindings }: Problem,
  { estimator, relative }: AdaptSettings,
  state: Omit<EstimatorContext, "model" | "bindings">,
): Promise<readonly ErrorEstimate[]> {
  const context = { ...state, model, bindings };
  const estimates = await estimator.contribution.estimate(context, estimator.options);
  // An estimate that is small beside its norm needs no floor, whose integral would cost time.
  const floored = (one: ErrorEstimate): ErrorEstimate =>
    Math.sqrt(sumOf(one.squares)) <= relative * one.norm
      ? one
      : { ...one, norm: Math.max(one.norm, leastNorm(context, one.species)) };
  if (estimates.length > 0) return relative > 0 ? estimates.map(floored) : estimates;
  const message = `The estimator "${estimator.contribution.name}" can judge none of these species. At least one must diffuse.`;
  throw new InputError(message, { path: ["adapt"] });
}

/** The cells to refine, and each species' estimate and tolerance at the check where it did worst. */
function judge(
  { problem, settings }: Search,
  mesh: SimplexMesh,
  { estimates }: Trial,
): { cells: Int32Array; row: Record<string, number>; failing: string[] } {
  const whole = cellsOf(mesh);
  const marked = new Uint8Array(simplexCount(whole)).fill(Number(estimates.length === 0));
  const row: Record<string, number> = {};
  const worst = new Map<string, number>();
  for (const { species, squares, norm } of estimates.flat()) {
    const region =
      mesh.regions.get(problem.model.species.find(({ name }) => name === species)?.region ?? "") ?? whole;
    // Ferracina (2007) scales the tolerance of a boundary species by the ratio of the two measures.
    const scale =
      region.dimension < mesh.dimension
        ? Math.sqrt(regionMeasure(mesh, whole) / regionMeasure(mesh, region))
        : 1;
    const tolerance = scale * (settings.tolerance + settings.relative * norm);
    const estimate = Math.sqrt(sumOf(squares));
    if (Number.isNaN(estimate))
      throw new SolveError(`The error estimate of ${species} is not a number. Start from a finer mesh.`);
    const excess = estimate === 0 ? 0 : estimate / tolerance;
    if (excess >= (worst.get(species) ?? 0)) {
      worst.set(species, excess);
      Object.assign(row, { [`estimate_${species}`]: estimate, [`tolerance_${species}`]: tolerance });
    }
    if (excess <= 1) continue;
    const owners = region.simplices === mesh.cells ? undefined : findOwners(whole, region, vertexCount(mesh));
    for (const simplex of mark(squares, tolerance, settings)) marked[owners?.[simplex] ?? simplex] = 1;
  }
  const failing = [...worst]
    .filter(([, excess]) => excess > 1)
    .map(([species, excess]) => `${species} is ${brief(excess)} times its tolerance`);
  return {
    cells: counting(marked.length).filter((cell) => marked[cell] === 1),
    row,
    failing,
  };
}

/** Tries ever finer meshes, from the base mesh on, until one passes. `marks` are the refinements that led to it. */
export async function searchMesh<Result extends Trial>(
  search: Search,
  attempt: (domain: Domain) => Promise<Result>,
): Promise<Result & { marks: readonly Int32Array[] }> {
  const { context, settings, problem, history, t } = search;
  const marks: Int32Array[] = [];
  const pauses = new Pauses(context.signal, "Interrupted in the search for a mesh.");
  let failures = 0;
  for (let { domain } = problem, trials = 1; ; trials++) {
    await pauses.take();
    const result = await attempt(domain);
    const { system } = result;
    const mesh = meshOf(domain);
    const { cells, row, failing } = judge(search, mesh, result);
    if (result.estimates.length === 0) failures++;
    const goesOn = cells.length > 0 && trials < settings.maxTrials && failures <= MOST_FAILURES;
    const finer = goesOn ? refine(domain, cells, settings) : undefined;
    if (finer && simplexCount(cellsOf(meshOf(finer))) <= settings.maxCells) {
      system.arena.dispose();
      marks.push(cells);
      domain = finer;
      continue;
    }
    if (failing.length > 0) {
      const cap = finer ? "maxCells" : "maxTrials";
      context.services.logger.warn(
        `Refinement stopped at adapt.${cap} = ${settings[cap]}${problem.time ? ` for t = ${brief(t)}` : ""}, and the estimated error of ${failing.join(", and that of ")}. Raise the cap or the tolerance.`,
      );
    }
    history.add({ ...row, t, cells: simplexCount(cellsOf(mesh)), unknowns: system.size, trials });
    return { ...result, marks };
  }
}
