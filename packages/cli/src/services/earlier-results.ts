// While a run writes, the results that it replaces wait in a hidden subfolder. Files are only renamed, which needs
// no room on the disk. The manifest is in that subfolder only while all of them are, so a kill at any point is safe.
import * as fs from "node:fs";
import { join } from "node:path";
import { listedFiles, MANIFEST, moveFiles, removeFiles } from "./manifest.js";

export const EARLIER = ".morphogen-earlier";

/** `--resume` can go on from either. */
const RESUMABLE = ["checkpoint.bin", "journal.jsonl"];

export function setEarlierAside(folder: string): void {
  const names = listedFiles(folder) ?? [];
  // A run that was killed has set them aside already, and the files in place are what it left.
  if (listedFiles(join(folder, EARLIER))) removeFiles(folder, names);
  else if (names.length > 0) moveFiles(folder, join(folder, EARLIER), [...names, MANIFEST]);
}

export function discardEarlier(folder: string): void {
  fs.rmSync(join(folder, EARLIER, MANIFEST), { force: true });
  fs.rmSync(join(folder, EARLIER), { recursive: true, force: true });
}

/** Moves a run that could be resumed into a folder of its own, if the disk has room for one. */
function keepUnfinished(folder: string, names: readonly string[]): string | undefined {
  if (!RESUMABLE.some((name) => fs.existsSync(join(folder, name)))) return undefined;
  try {
    const unfinished = fs.mkdtempSync(join(folder, "unfinished-"));
    moveFiles(folder, unfinished, [...names, MANIFEST]);
    return unfinished;
  } catch {
    return undefined;
  }
}

/** Puts the earlier results back, and says so. Without any, it leaves the folder as it is. */
export function restoreEarlier(folder: string): string | undefined {
  const aside = join(folder, EARLIER);
  const earlier = listedFiles(aside);
  if (!earlier && !fs.existsSync(aside)) return undefined;
  let unfinished: string | undefined;
  if (earlier) {
    const own = listedFiles(folder) ?? [];
    unfinished = keepUnfinished(folder, own);
    removeFiles(folder, own);
  }
  moveFiles(aside, folder, [MANIFEST, ...(earlier ?? listedFiles(folder) ?? [])]);
  discardEarlier(folder);
  const resume = unfinished ? ` To go on with this run, add --resume --out "${unfinished}".` : "";
  return `The earlier results are as they were.${resume}`;
}
