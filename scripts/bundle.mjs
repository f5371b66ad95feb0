// Bundles the workspace into dist/: the command, the library and its other entry points.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleStudio } from "./bundle-studio.mjs";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Name in dist/ → source. */
export const ENTRY_POINTS = {
  cli: "packages/cli/src/main.ts",
  index: "packages/cli/src/index.ts",
  tsyringe: "packages/cli/src/tsyringe.ts",
  testkit: "packages/testkit/src/index.ts",
};

/** These are started by their file name, and are not imported. */
const THREAD_ENTRY_POINTS = { "job-thread": "packages/cli/src/job-thread.ts" };

/** zod's messages in fifty other languages would be parsed at every start. */
const englishOnly = {
  name: "english-only",
  setup(bundler) {
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

/** The licences of bundled libraries ask that their notices travel with their code. */
function writeNotices(inputs, outdir) {
  const folders = new Set(
    inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(join(ROOT, folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(join(ROOT, folder)).filter((entry) => /^licen[cs]e/i.test(entry));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
  });
  writeFileSync(join(outdir, "third-party-licences.txt"), notices.join("\n\n-----\n\n"));
}

/** esbuild leaves regular expressions as they are, and one wide character makes Node read a file at two bytes each. */
function escapeWideCharacters(file) {
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

export const NODE_BUILD = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // jiti, piscina and BullMQ load files from their own folders, and users' tests must share fast-check with the kit.
  external: ["jiti", "piscina", "bullmq", "ioredis", "fast-check"],
  // The CommonJS dependencies call require for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [englishOnly],
  logLevel: "warning",
};

/** Tests that never open the page save time by leaving the studio out. */
export async function bundle(outdir, { studio = true } = {}) {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    ...NODE_BUILD,
    entryPoints: { ...ENTRY_POINTS, ...THREAD_ENTRY_POINTS },
    outdir,
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    // Less text is parsed at each start, and names stay readable in a stack trace.
    minifyWhitespace: true,
    lineLimit: 160,
    metafile: true,
  });
  for (const file of Object.keys(metafile.outputs)) escapeWideCharacters(join(ROOT, file));
  writeNotices(Object.keys(metafile.inputs), outdir);
  // The site has notices of its own, since it may be copied alone.
  const site = join(outdir, "studio");
  if (studio) writeNotices(await bundleStudio(site, [englishOnly]), site);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundle(join(ROOT, "dist"));
