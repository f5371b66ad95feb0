import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const packagesFolder = fileURLToPath(new URL("../packages", import.meta.url));

/** Maps each workspace entry point to its source, so that a test anywhere may import any package. */
export function sourceAliases() {
  return readdirSync(packagesFolder).flatMap((folder) => {
    const manifest = join(packagesFolder, folder, "package.json");
    if (!existsSync(manifest)) return [];
    const { name, exports } = JSON.parse(readFileSync(manifest, "utf8"));
    return Object.entries(exports).map(([subpath, source]) => ({
      find: new RegExp(`^${name}${subpath.slice(1)}$`),
      replacement: join(packagesFolder, folder, source),
    }));
  });
}
