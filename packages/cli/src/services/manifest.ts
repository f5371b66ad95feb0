// The list of the files that runs wrote into a folder. Nothing else there is ever moved or removed.
import * as fs from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

export const MANIFEST = ".morphogen";
export const HEADING = "# Morphogen wrote these files, and the next run into this folder removes them.";

export function isInside(folder: string, name: string): boolean {
  const path = relative(folder, resolve(folder, name));
  return path !== "" && path.split(sep)[0] !== ".." && !isAbsolute(path) && !name.includes("\n");
}

/** Gives nothing for a folder without a manifest. */
export function listedFiles(folder: string): string[] | undefined {
  const path = join(folder, MANIFEST);
  const [heading, ...names] = fs.existsSync(path) ? fs.readFileSync(path, "utf8").split(/\r?\n/) : [];
  return heading === HEADING ? names.filter((name) => isInside(folder, name)) : undefined;
}

function removeEmptySubfolders(folder: string, names: readonly string[]): void {
  const subfolders = new Set(names.map(dirname).filter((name) => name !== "."));
  for (const name of [...subfolders].sort().reverse()) {
    const path = join(folder, name);
    if (fs.existsSync(path) && fs.readdirSync(path).length === 0) fs.rmdirSync(path);
  }
}

function presentFiles(folder: string, names: readonly string[]): string[] {
  const isFile = (name: string): boolean => fs.existsSync(name) && !fs.statSync(name).isDirectory();
  return [...new Set(names)].filter((name) => isFile(join(folder, name)));
}

export function removeFiles(folder: string, names: readonly string[]): void {
  for (const name of presentFiles(folder, names)) fs.rmSync(join(folder, name));
  removeEmptySubfolders(folder, names);
}

/** In the order given. */
export function moveFiles(from: string, to: string, names: readonly string[]): void {
  for (const name of presentFiles(from, names)) {
    fs.mkdirSync(dirname(join(to, name)), { recursive: true });
    fs.renameSync(join(from, name), join(to, name));
  }
  removeEmptySubfolders(from, names);
}
