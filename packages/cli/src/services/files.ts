import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, normalize, resolve } from "node:path";
import { didYouMean, type Files, InputError } from "@morphogen/core";
import { errorCode, reasonOf } from "./system-errors.js";

/** Suggests a file beside one that is missing. */
export function similarFile(path: string): string {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)));
  } catch {
    return "";
  }
}

export const nodeFiles: Files = {
  resolve: (path, from) =>
    from === undefined || isAbsolute(path) ? normalize(path) : join(dirname(from), path),
  absolute: (path) => resolve(path),
  async read(path) {
    try {
      const bytes = await readFile(path);
      // A Buffer's `slice` does not copy, which readers of a Uint8Array would not expect.
      return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    } catch (cause) {
      const hint = errorCode(cause) === "ENOENT" ? similarFile(path) : "";
      throw new InputError(`Cannot read ${path}: ${reasonOf(cause)}.${hint}`, { cause });
    }
  },
};
