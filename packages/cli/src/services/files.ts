import { createReadStream, existsSync, readdirSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, normalize, resolve } from "node:path";
import { didYouMean, type Files, InputError } from "@morphogen/core";
import { errorCode, reasonOf } from "./system-errors.js";

/** The longest text that Node can hold is a little longer. */
const MOST_BYTES = 500e6;

function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}

/** Suggests a file beside one that is missing. */
export const similarFile = (path: string): string => didYouMean(basename(path), namesBeside(path));

/** Accents may be stored apart from their letters, and a space may be a no-break one. */
function lookalike(path: string): string | undefined {
  if (existsSync(path)) return path;
  if (dirname(path) === path) return undefined;
  const folder = lookalike(dirname(path));
  if (folder === undefined) return undefined;
  const wanted = basename(path).normalize("NFKC");
  const names = namesBeside(join(folder, basename(path))).filter((name) => name.normalize("NFKC") === wanted);
  return names.length === 1 ? join(folder, names[0]) : undefined;
}

/** A model may have been written on another system, with `\` between folders. */
export function pathFrom(folder: string, path: string): string {
  const placed = (given: string): string => (isAbsolute(given) ? normalize(given) : join(folder, given));
  if (existsSync(placed(path))) return placed(path);
  const plain = path.replaceAll("\\", "/").replace(/^~(?=\/)/, homedir);
  return lookalike(placed(plain)) ?? placed(path);
}

function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw new Error(`it is larger than the limit of ${MOST_BYTES / 1e6} MB`);
}

async function readWithinLimit(path: string): Promise<Buffer> {
  const facts = await stat(path);
  checkSize(facts.size);
  if (facts.isFile()) return readFile(path);
  // A pipe does not say how long it is.
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    checkSize((length += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export const nodeFiles: Files = {
  resolve: (path, from) => pathFrom(from === undefined ? "." : dirname(from), path),
  absolute: (path) => resolve(path),
  async read(path) {
    try {
      const bytes = await readWithinLimit(path);
      // A Buffer's `slice` does not copy, which readers of a Uint8Array would not expect.
      return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    } catch (cause) {
      const hint = errorCode(cause) === "ENOENT" ? similarFile(path) : "";
      throw new InputError(`Cannot read ${path}: ${reasonOf(cause)}.${hint}`, { cause });
    }
  },
};
