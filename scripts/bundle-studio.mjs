// Builds the studio as a static site. Its script is a classic one and carries the worker as text, because a page
// that is opened from a disk may load neither modules nor workers.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { parse } from "yaml";

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const EXAMPLES = inRoot("examples");
export const PICTURES = inRoot("docs/images/gallery");

const isModel = (file) => file.endsWith(".yaml");

export function bundledExamples() {
  const names = readdirSync(EXAMPLES)
    .filter(isModel)
    .map((file) => basename(file, ".yaml"));
  return names.sort().map((name) => {
    const text = readFileSync(join(EXAMPLES, `${name}.yaml`), "utf8");
    return {
      name,
      title: parse(text).title ?? name,
      text,
      picture: existsSync(join(PICTURES, `${name}.png`)),
    };
  });
}

function exampleFiles() {
  const files = readdirSync(EXAMPLES, { withFileTypes: true }).filter(
    (file) => file.isFile() && !isModel(file.name),
  );
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(EXAMPLES, name), "base64")]));
}

/** The report is shown in a frame, which inherits this policy. So its one style and one script are named by hash. */
async function contentSecurityPolicy() {
  const source = readFileSync(inRoot("packages/io/src/report/assets.ts"), "utf8");
  const { code } = await transform(source, { loader: "ts" });
  const { STYLE, PLAYER_SCRIPT } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return [
    "default-src 'none'",
    `script-src 'self' 'wasm-unsafe-eval' ${hash(PLAYER_SCRIPT)}`,
    `style-src 'self' ${hash(STYLE)}`,
    "img-src 'self' data:",
    "worker-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** The page takes a few small things from `core`, and should not load the solver's libraries along with them. */
const onlyWhatIsUsed = {
  name: "only-what-is-used",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, importer, resolveDir }) =>
      /packages[\\/](core|io)[\\/]src[\\/]/.test(importer)
        ? { path: join(resolveDir, path.replace(/js$/, "ts")), sideEffects: false }
        : undefined,
    );
  },
};

/** Returns the files that went into it. */
export async function bundleStudio(outdir, plugins) {
  const options = {
    absWorkingDir: inRoot(""),
    outdir,
    bundle: true,
    format: "iife",
    target: "es2023",
    minify: true,
    metafile: true,
    logLevel: "warning",
    plugins,
  };
  const worker = await build({
    ...options,
    entryPoints: ["packages/studio/src/worker/main.ts"],
    write: false,
  });
  const bundled = { worker: worker.outputFiles[0].text, examples: bundledExamples(), files: exampleFiles() };
  const page = await build({
    ...options,
    entryPoints: [
      { in: "packages/studio/src/main.ts", out: "studio" },
      { in: "packages/studio/page/studio.css", out: "studio" },
    ],
    plugins: [onlyWhatIsUsed],
    define: { BUNDLED: JSON.stringify(bundled) },
  });
  const html = readFileSync(inRoot("packages/studio/page/index.html"), "utf8");
  writeFileSync(join(outdir, "index.html"), html.replace("POLICY", await contentSecurityPolicy()));
  cpSync(PICTURES, join(outdir, "pictures"), { recursive: true });
  return [worker, page].flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
}
