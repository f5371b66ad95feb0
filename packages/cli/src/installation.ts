import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This code runs from source, from a package's dist and from the bundle, each at another depth. */
function nearestFolderWith(entry: string): string {
  const here = dirname(fileURLToPath(import.meta.url));
  for (let folder = here; ; folder = dirname(folder)) {
    if (existsSync(join(folder, entry))) return folder;
    if (folder === dirname(folder))
      throw new Error(`The installation is damaged: there is no ${entry} above ${here}.`);
  }
}

export const examplesFolder = (): string => join(nearestFolderWith("examples"), "examples");

export const studioFolder = (): string => join(nearestFolderWith("studio/index.html"), "studio");

export function installation(): { folder: string; name: string; version: string } {
  const folder = nearestFolderWith("package.json");
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
    string,
    string
  >;
  return { folder, name, version };
}
