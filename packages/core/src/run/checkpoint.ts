import { decodeArchive, describeDifferences, encodeArchive } from "../archive.js";
import type { ResultFolder, Snapshot, StudyCheckpoint } from "../contracts/index.js";
import { InputError } from "../errors.js";

export const CHECKPOINT_FILE = "checkpoint.bin";
const KIND = { name: "checkpoint", format: 1 };

export interface Checkpoint {
  readonly fingerprint: Readonly<Record<string, string>>;
  /** The columns of the series so far, whose rows are in the snapshot. */
  readonly columns: readonly string[];
  readonly warnings: readonly string[];
  readonly snapshot: Snapshot;
}

function refusal(reason: string): InputError {
  const advice = "Run without --resume to start again, or choose another folder with --out.";
  return new InputError(`${reason} ${advice}`, { place: { file: CHECKPOINT_FILE } });
}

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  return encodeArchive(KIND, checkpoint);
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  return decodeArchive(KIND, bytes, refusal) as Checkpoint;
}

export function checkSameModel(saved: Checkpoint["fingerprint"], current: Checkpoint["fingerprint"]): void {
  const differences = describeDifferences(saved, current);
  if (differences) throw refusal(`This checkpoint belongs to another model: ${differences}.`);
}

/** The checkpoint of a study that is no single run. */
export async function openStudyCheckpoint(
  folder: ResultFolder | undefined,
  fingerprint: Checkpoint["fingerprint"],
  resume: boolean,
): Promise<StudyCheckpoint> {
  const bytes = resume ? await folder?.read(CHECKPOINT_FILE) : undefined;
  const earlier = bytes && decodeCheckpoint(bytes);
  if (earlier) checkSameModel(earlier.fingerprint, fingerprint);
  return {
    saved: earlier?.snapshot,
    save: async (snapshot) =>
      folder?.write(CHECKPOINT_FILE, encodeCheckpoint({ fingerprint, columns: [], warnings: [], snapshot })),
  };
}
