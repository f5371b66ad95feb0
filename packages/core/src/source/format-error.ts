import { MeshError, type FilePlace } from "@morphogen/mesh";
import { ArenaFullError } from "@morphogen/wasm";
import { InputError, type KeyPath } from "../errors.js";

function formatPlace({ file, line, column, byte }: FilePlace): string {
  if (line === undefined) return byte === undefined ? file : `${file}, byte ${byte}`;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** One message for a person: the place, the key and what is wrong. */
export function formatError(error: unknown): string {
  if (!InputError.is(error)) return error instanceof Error ? error.message : String(error);
  const { place, path } = error.details;
  return [place && formatPlace(place), path?.join("."), error.message].filter(Boolean).join(": ");
}

/** Turns a refusal from a lower layer into an `InputError`, at `path` unless it has a place of its own. */
export function refusalAt(error: unknown, path: KeyPath): unknown {
  if (error instanceof MeshError) {
    return new InputError(
      error.message,
      error.place ? { place: error.place, cause: error } : { path, cause: error },
    );
  }
  if (error instanceof ArenaFullError)
    return new InputError(error.message, { path: ["domain"], cause: error });
  if (InputError.is(error) && !error.details.path && !error.details.place) {
    return new InputError(error.message, { ...error.details, path });
  }
  return error;
}

/** Runs `work`, and places whatever it refuses at a key of the model file. */
export async function atKey<Result>(path: KeyPath, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw refusalAt(error, path);
  }
}

export function atKeySync<Result>(path: KeyPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw refusalAt(error, path);
  }
}
