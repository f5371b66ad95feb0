import * as fs from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError, type ResultFolder, SolveError } from "@morphogen/core";
import { errorCode, reasonOf } from "./system-errors.js";

/** Marks a result folder, and lists the files that runs wrote into it. Nothing else there is ever removed. */
const MANIFEST = ".morphogen";
const HEADING = "# Morphogen wrote these files, and the next run into this folder removes them.";
const PARTIAL = ".morphogen-partial";

/** File managers leave these in a folder that its owner thinks empty. */
const LITTER = [".DS_Store", "Thumbs.db", "desktop.ini", PARTIAL];

function isInside(folder: string, name: string): boolean {
  const path = relative(folder, resolve(folder, name));
  return path !== "" && path.split(sep)[0] !== ".." && !isAbsolute(path) && !name.includes("\n");
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

function writeAtomically(folder: string, name: string, contents: string | Uint8Array): void {
  const partial = join(folder, PARTIAL);
  try {
    fs.writeFileSync(partial, contents);
    fs.renameSync(partial, join(folder, name));
  } catch (error) {
    fs.rmSync(partial, { force: true });
    throw error;
  }
}

/** The files of earlier runs. Refuses a folder that has other contents and is not a result folder. */
function earlierFiles(folder: string): string[] {
  const entries = fs.readdirSync(folder).filter((entry) => !LITTER.includes(entry));
  if (entries.length === 0) return [];
  const [heading, ...names] = entries.includes(MANIFEST)
    ? fs.readFileSync(join(folder, MANIFEST), "utf8").split(/\r?\n/)
    : [];
  if (heading === HEADING) return names.filter((name) => isInside(folder, name));
  throw new InputError(
    `${folder} holds other files, such as ${entries[0]}, and is not a result folder. Choose a new or empty folder with --out.`,
  );
}

function removeFiles(folder: string, names: readonly string[]): void {
  for (const name of names) fs.rmSync(join(folder, name), { force: true });
  const subfolders = new Set(names.map(dirname).filter((name) => name !== "."));
  for (const path of [...subfolders]
    .sort()
    .reverse()
    .map((name) => join(folder, name))) {
    if (fs.existsSync(path) && fs.readdirSync(path).length === 0) fs.rmdirSync(path);
  }
}

function claim(folder: string, resume: boolean): Set<string> {
  try {
    fs.mkdirSync(folder, { recursive: true });
    const earlier = earlierFiles(folder);
    if (!resume) removeFiles(folder, earlier);
    const kept = resume ? earlier : [];
    writeAtomically(folder, MANIFEST, [HEADING, ...kept, ""].join("\n"));
    return new Set(kept);
  } catch (cause) {
    if (InputError.is(cause)) throw cause;
    throw new InputError(
      `Cannot write results to ${folder}: ${reasonOf(cause)}. Choose another folder with --out.`,
      { cause },
    );
  }
}

/** Unless the run is resumed, the files of earlier runs are removed. */
export function openResultFolder(folder: string, resume: boolean): ResultFolder {
  const listed = claim(folder, resume);
  const store = (name: string, put: () => void): Promise<void> => {
    try {
      if (!isInside(folder, name)) throw new Error("that name leads out of the result folder");
      if (!listed.has(name)) {
        // Listed first, so that a kill cannot leave a file that no later run would clear.
        fs.appendFileSync(join(folder, MANIFEST), `${name}\n`);
        fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
        listed.add(name);
      }
      return Promise.resolve(put());
    } catch (cause) {
      const message = `Cannot write ${name} in ${folder}: ${reasonOf(cause)}. What was written before is kept.`;
      return Promise.reject(new SolveError(message, { cause }));
    }
  };
  return {
    write: (name, contents) => store(name, () => writeAtomically(folder, name, contents)),
    append: (name, text) => store(name, () => fs.appendFileSync(join(folder, name), text)),
    read(name) {
      const bytes = readIfPresent(join(folder, name));
      return Promise.resolve(bytes && new Uint8Array(bytes));
    },
  };
}
