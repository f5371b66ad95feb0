import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError, type ResultFolder, SolveError } from "@morphogen/core";
import { discardEarlier, EARLIER, restoreEarlier, setEarlierAside } from "./earlier-results.js";
import { type FolderLock, LOCK, lockFolder } from "./folder-lock.js";
import { HEADING, isInside, listedFiles, MANIFEST } from "./manifest.js";
import { errorCode, reasonOf } from "./system-errors.js";

const PARTIAL = ".morphogen-partial";

/** File managers and killed runs leave these in a folder that its owner thinks empty. */
const LITTER = [".DS_Store", "Thumbs.db", "desktop.ini", PARTIAL, LOCK];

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

/** Half a line could end in a number that looks whole. */
function appendWhole(path: string, text: string): void {
  const length = fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  try {
    fs.appendFileSync(path, text);
  } catch (error) {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile()) fs.truncateSync(path, length);
    throw error;
  }
}

/** Node's recursive `mkdir` never ends where a parent exists but answers "no such file", as under /proc. */
function makeFolder(folder: string): void {
  if (fs.existsSync(folder) && fs.statSync(folder).isDirectory()) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    // Another run may have made it meanwhile.
    if (errorCode(error) !== "EEXIST" || !fs.statSync(folder).isDirectory()) throw error;
  }
}

function refuseForeign(folder: string): void {
  const entries = fs.readdirSync(folder).filter((entry) => !LITTER.includes(entry));
  if (entries.length === 0 || entries.includes(EARLIER) || listedFiles(folder)) return;
  throw new InputError(
    `${folder} holds other files, such as ${entries[0]}, and is not a result folder. Choose a new or empty folder with --out.`,
  );
}

function refusalOf(folder: string, cause: unknown): InputError {
  const message = `Cannot write results to ${folder}: ${reasonOf(cause)}. Choose another folder with --out.`;
  return InputError.is(cause) ? cause : new InputError(message, { cause });
}

/** A fit or a training writes only at its end, which is too late to learn that it cannot. */
function checkUsable(folder: string): void {
  try {
    let existing = folder;
    while (!fs.existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
    // Where a file is in the way, this fails with the reason.
    if (!fs.statSync(existing).isDirectory()) makeFolder(folder);
    if (existing === folder) refuseForeign(folder);
    fs.accessSync(existing, fs.constants.W_OK);
  } catch (cause) {
    throw refusalOf(folder, cause);
  }
}

/** A result folder in the hands of one run. */
class ClaimedFolder implements ResultFolder {
  /** Why a file could not be written. */
  fault?: string;
  private listed = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly resume: boolean,
    private readonly lock: FolderLock,
  ) {}

  begin(): void {
    if (!this.resume) setEarlierAside(this.folder);
    this.listed = new Set(this.resume ? listedFiles(this.folder) : []);
    writeAtomically(this.folder, MANIFEST, [HEADING, ...this.listed, ""].join("\n"));
  }

  /** Settles whose results the folder holds. Returns a remark if the earlier ones were put back. */
  end(completed: boolean): string | undefined {
    try {
      if (!this.lock.isHeld()) return undefined;
      if (completed) return void discardEarlier(this.folder);
      return this.resume ? undefined : restoreEarlier(this.folder);
    } catch (error) {
      const aside = join(this.folder, EARLIER);
      return fs.existsSync(aside) ? `Earlier results are left in ${aside}: ${reasonOf(error)}.` : undefined;
    } finally {
      this.lock.release();
    }
  }

  write(name: string, contents: string | Uint8Array): Promise<void> {
    return this.store(name, () => writeAtomically(this.folder, name, contents));
  }

  append(name: string, text: string): Promise<void> {
    return this.store(name, () => appendWhole(join(this.folder, name), text));
  }

  read(name: string): Promise<Uint8Array | undefined> {
    const bytes = readIfPresent(join(this.folder, name));
    return Promise.resolve(bytes && new Uint8Array(bytes));
  }

  private store(name: string, put: () => void): Promise<void> {
    const { folder, listed } = this;
    try {
      if (!isInside(folder, name)) throw new Error("that name leads out of the result folder");
      if (!this.lock.isHeld()) throw new Error("the folder was removed, or another run has taken it over");
      if (!listed.has(name)) {
        // Listed first, so that a kill cannot leave a file that no later run would clear.
        appendWhole(join(folder, MANIFEST), `${name}\n`);
        listed.add(name);
      }
      // A folder that was copied may lack the hidden one that it lists.
      if (dirname(name) !== ".") makeFolder(dirname(join(folder, name)));
      return Promise.resolve(put());
    } catch (cause) {
      this.fault ??= `Cannot write ${name} in ${folder}: ${reasonOf(cause)}.`;
      return Promise.reject(new SolveError(this.fault, { cause }));
    }
  }
}

/**
 * Lends `work` a way to open a result folder, which no other run can then use. The results of an earlier run are
 * removed only when `work` has ended with every file written; otherwise they are put back.
 */
export async function withResultFolder<Result>(
  folder: string,
  resume: boolean,
  work: (open: () => Promise<ResultFolder>) => Promise<Result>,
): Promise<Result> {
  checkUsable(folder);
  let claimed: ClaimedFolder | undefined;
  const open = (): Promise<ResultFolder> => {
    try {
      makeFolder(folder);
      refuseForeign(folder);
      claimed = new ClaimedFolder(folder, resume, lockFolder(folder));
      claimed.begin();
      return Promise.resolve(claimed);
    } catch (cause) {
      return Promise.reject(refusalOf(folder, cause));
    }
  };

  let result: Result;
  try {
    result = await work(open);
    // A study may have gone on after a write failed.
    if (claimed?.fault) throw new SolveError(claimed.fault);
  } catch (cause) {
    const remark = claimed?.end(false);
    if (!claimed?.fault) throw cause;
    throw new SolveError(`${claimed.fault} ${remark ?? "What was written before is kept."}`, { cause });
  }
  claimed?.end(true);
  return result;
}
