// node scripts/gallery.mjs [NAME...] runs the named examples, or those without a picture, and draws each into
// docs/images/gallery. It then writes docs/gallery.md for them all.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { format, resolveConfig } from "prettier";
import { bundledExamples, PICTURES } from "./bundle-studio.mjs";
import { NODE_BUILD, ROOT } from "./bundle.mjs";

const MAP_SIZE = 240;
const PLOT_WIDTH = 400;
const COLUMNS = 4;

const TOOLS = `
export { run } from "./packages/cli/src/library.ts";
export * from "./packages/io/src/views/index.ts";
export { encodePng } from "./packages/io/src/drawing/png.ts";
export { figureAsPng } from "./packages/io/src/drawing/raster-canvas.ts";
export { tilingFigure } from "./packages/io/src/views/tiling-figure.ts";`;

const outfile = join(ROOT, ".cache/gallery/tools.mjs");
await build({ ...NODE_BUILD, stdin: { contents: TOOLS, resolveDir: ROOT }, outfile });
const tools = await import(pathToFileURL(outfile).href);

/** The most telling thing that a run has made: a contact sheet, a field, or a plot. */
function pictureOf({ final, tilings = [], plots, series }) {
  const sheet = tilings.find(({ pictures }) => pictures);
  if (sheet) return tools.figureAsPng(tools.tilingFigure(sheet));
  const subjects = final ? tools.subjectsOf(final) : [];
  const map = subjects.find(({ shownAs }) => shownAs === "map");
  if (map) {
    const { values, location } = map.field;
    const levels = tools.colourLevels(values, tools.rangeOf([values]));
    return tools.encodePng(tools.viewCache(MAP_SIZE)(map.mesh).paint(levels, location));
  }
  const plotOf = (label, curves) => ({ x: { label }, y: { label: "" }, curves });
  const profiles = subjects
    .filter(({ shownAs }) => shownAs === "profile")
    .map(({ label, mesh, field, interfaces }) => ({ label, ...tools.profileOf(mesh, field, interfaces) }));
  const column = (index) => series.rows.map((row) => row[index]);
  const courses = series.columns.slice(1).map((label, at) => ({ label, x: column(0), y: column(at + 1) }));
  const plot = profiles.length > 0 ? plotOf("x", profiles) : (plots[0] ?? plotOf("t", courses));
  return tools.figureAsPng(tools.plotFigure({ ...plot, title: "" }, PLOT_WIDTH));
}

async function writePage(examples) {
  const cell = ({ name, title, picture }) =>
    `${picture ? `<img src="images/gallery/${name}.png" alt="" width="160"><br>` : ""}` +
    `[\`${name}\`](../examples/${name}.yaml)<br>${title}`;
  const row = (cells) => `| ${Array.from({ length: COLUMNS }, (_, at) => cells[at] ?? "").join(" | ")} |`;
  const rows = examples.flatMap((_, at) => (at % COLUMNS ? [] : row(examples.slice(at).map(cell))));
  const file = join(ROOT, "docs/gallery.md");
  const [introduction] = readFileSync(file, "utf8").split(/^\|/m);
  const text = introduction + [row([]), row(Array(COLUMNS).fill("-")), ...rows].join("\n");
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
}

const named = process.argv.slice(2);
mkdirSync(PICTURES, { recursive: true });
for (const { name } of bundledExamples()) {
  const file = join(PICTURES, `${name}.png`);
  if (named.length > 0 ? !named.includes(name) : existsSync(file)) continue;
  const outcome = await tools.run(join(ROOT, "examples", `${name}.yaml`), { threads: 1 });
  if (outcome.summary.error) throw new Error(`${name}: ${outcome.summary.error}`);
  writeFileSync(file, pictureOf(outcome));
  console.log(name);
}
await writePage(bundledExamples());
