import {
  decodeArchive,
  describeDifferences,
  diffusionFormulas,
  encodeArchive,
  hashBytes,
  hashFormula,
  InputError,
} from "@morphogen/core";
import type { DiscretisationContext, Logger, Model, Problem, Slot, Snapshot, System } from "@morphogen/core";
import { galerkinSystem } from "./reduced/galerkin.js";
import { recipeFromSnapshot } from "./reduced/storage-format.js";

export const SAVED_FILE = "reduced.bin";
const KIND = { name: "reduced model", format: 1 };

/** The least and the greatest value that each parameter had in training. */
export type TrainedRanges = Readonly<Record<string, readonly [number, number]>>;

interface SavedModel {
  readonly reducer: string;
  readonly discretisation: Slot;
  readonly fingerprint: Readonly<Record<string, string>>;
  readonly ranges: TrainedRanges;
  readonly snapshot: Snapshot;
}

export function warnOutsideTraining(
  ranges: TrainedRanges,
  parameters: Readonly<Record<string, number>>,
  logger: Logger,
): void {
  for (const [name, [least, greatest]] of Object.entries(ranges)) {
    if (!(parameters[name] < least || parameters[name] > greatest)) continue;
    const trained = least === greatest ? `only at ${least}` : `from ${least} to ${greatest}`;
    logger.warn(`${name} is outside the range of the reduced model, which was trained ${trained}.`);
  }
}

/** The equations and the mesh, but not the values of the parameters or the initial data, which may change. */
function fingerprintOf(model: Model, system: System): Record<string, string> {
  const { transport } = model;
  const pieces = system.arena.withScratch((scratch) => system.fields.display(0, scratch.vector(system.size)));
  const arrays = pieces.flatMap(({ mesh }): readonly (Float64Array | Int32Array)[] =>
    mesh.kind === "lattice" ? mesh.edges : [mesh.points, mesh.cells],
  );
  const hashes = (formulas: readonly Model["species"][number]["reaction"][]): string =>
    formulas.map((formula) => hashFormula(formula)).join() || "none";
  const equations = model.species.flatMap((species): [string, string][] => {
    const conditions = [
      { region: "default", condition: species.boundary.elsewhere },
      ...species.boundary.regions,
    ];
    const efflux: [string, string][] = species.efflux
      ? [[`the efflux of ${species.name}`, hashes([species.efflux])]]
      : [];
    return [
      ...efflux,
      [`the reaction of ${species.name}`, hashes([species.reaction])],
      [`the diffusion of ${species.name}`, hashes(diffusionFormulas(species))],
      [`the flow of ${species.name}`, `${species.form} ${hashes(species.velocity ?? [])}`],
      [
        `the boundary of ${species.name}`,
        conditions
          .map(({ region, condition }) => `${region} ${condition.kind} ${hashes([condition.formula])}`)
          .join(),
      ],
    ];
  });
  return {
    unknowns: system.blocks.map(({ name, size }) => `${size} of ${name}`).join(", "),
    "the mesh": arrays
      .map((array) => hashBytes(new Uint8Array(array.buffer, array.byteOffset, array.byteLength)))
      .join(""),
    "the exchanges":
      model.exchanges
        .map(({ from, to, rate, region }) => [from, to, hashes([rate]), region].join(" "))
        .join() || "none",
    "the transport": JSON.stringify(
      transport ? { ...transport, formulas: hashes(transport.formulas) } : "none",
    ),
    ...Object.fromEntries(equations),
  };
}

export function encodeReducedModel(
  problem: Problem,
  full: System,
  contents: Pick<SavedModel, "reducer" | "ranges" | "snapshot">,
): Uint8Array {
  const { contribution, options } = problem.discretisation;
  const discretisation = { type: contribution.name, ...(options as object) };
  const saved: SavedModel = { ...contents, discretisation, fingerprint: fingerprintOf(problem.model, full) };
  return encodeArchive(KIND, saved);
}

export async function loadReducedModel(context: DiscretisationContext, path: string): Promise<System> {
  const { slot, services, model } = context;
  const file = slot.resolvePath(path);
  const refusal = (reason: string): InputError =>
    new InputError(`${reason} Train it again with study: reduce.`, { place: { file } });
  const { reducer, discretisation, fingerprint, ranges, snapshot } = decodeArchive(
    KIND,
    await slot.services.files.read(file),
    refusal,
  ) as SavedModel;

  const full = await context.discretise(discretisation);
  const differences = describeDifferences(fingerprint, fingerprintOf(model, full));
  if (differences) throw refusal(`This reduced model belongs to another model or mesh: ${differences}.`);
  warnOutsideTraining(ranges, model.parameters, services.logger);
  const system = galerkinSystem(full, recipeFromSnapshot(full, reducer, snapshot), services);
  return {
    ...system,
    setParameters(values) {
      warnOutsideTraining(ranges, values, services.logger);
      system.setParameters(values);
    },
  };
}
