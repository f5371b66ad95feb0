// Tries the tarball as its users would, each in an empty folder. With --git it installs HEAD from a git URL.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./bundle.mjs";

const CONSUMER = `import { type ModelFile, type Plugin, run, z } from "morphogen";
import { checkPlugin } from "morphogen/testkit";
import { fromTsyringe } from "morphogen/tsyringe";

const plugin: Plugin = { name: "p", kinetics: [{ name: "k", description: "", species: ["u"], rates: { u: 2 } }] };
const model: ModelFile = { kinetics: "k", time: { end: 1 }, report: { last: "u" } };
// @ts-expect-error The keys of a model are typed.
export const wrong: ModelFile = { time: { ned: 1 } };
await checkPlugin(plugin);
const last: number = (await run(model, { plugins: [plugin] })).summary.reports.last;
if (Math.abs(z.number().parse(last) - 2) > 1e-9 || !fromTsyringe.name) throw new Error("The library gave " + last);
`;

const scratch = mkdtempSync(join(tmpdir(), "morphogen-package-"));

// `npm run` tells its children which project they are in; these must find their own.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

function shell(cwd, program, ...args) {
  console.log(`${program} ${args.join(" ")}`);
  try {
    return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  } catch (error) {
    throw new Error(`It failed in ${cwd}:\n${error.stdout}`, { cause: error });
  }
}

const install = (cwd, ...args) =>
  shell(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);
const pack = (cwd) =>
  join(
    scratch,
    shell(cwd, "npm", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1),
  );
const morphogen = (cwd, ...args) => shell(cwd, "npx", "--no", "--", "morphogen", ...args);

function newProject(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  install(folder, ...packages);
  return folder;
}

function checkCommand(folder) {
  for (const file of ["plugin.yaml", "lengyel-epstein.mjs"])
    copyFileSync(join(ROOT, "test/cases", file), join(folder, file));
  assert.equal(JSON.parse(morphogen(folder, "run", "plugin.yaml", "--json")).status, "ok");
  morphogen(folder, "run", "turing");
  for (const file of ["u.png", "report.html", "fields.pvd"])
    assert.ok(existsSync(join(folder, "results/turing", file)), file);
}

/** Long enough for a worker thread to start and take its share. */
function checkSweep(folder) {
  const [alone, shared] = ["1", "2"].map((threads) => {
    morphogen(
      folder,
      "run",
      "dib-map",
      "--set",
      "time.end=20",
      "--threads",
      threads,
      "--out",
      `sweep-${threads}`,
    );
    return readFileSync(join(folder, `sweep-${threads}/sweep.csv`), "utf8");
  });
  assert.ok(alone.split("\n").length > 3, alone);
  assert.equal(shared, alone);
}

async function checkServedStudio(folder) {
  const command = join(folder, "node_modules/morphogen/dist/cli.js");
  const server = spawn(process.execPath, [command, "studio", "--port", "0"], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [printed] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const address = /http:\S+/.exec(printed)[0];
    for (const file of ["", "studio.js"])
      assert.equal((await fetch(new URL(file, address))).status, 200, file);
  } finally {
    server.kill();
  }
}

function checkExportedStudio(folder) {
  morphogen(folder, "studio", "--export", "site");
  for (const file of ["index.html", "studio.js", "pictures/turing.png", "third-party-licences.txt"])
    assert.ok(existsSync(join(folder, "site", file)), file);
}

function checkLibrary(folder) {
  writeFileSync(join(folder, "consumer.ts"), CONSUMER);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  shell(
    folder,
    process.execPath,
    tsc,
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "consumer.ts",
  );
  shell(folder, process.execPath, "consumer.js");
}

function checkNewPlugin(folder, product) {
  const plugin = join(scratch, "morphogen-sir");
  morphogen(folder, "new", "plugin", plugin);
  // As its README says, and then with the tarball in the place of the link.
  install(plugin);
  shell(plugin, "npm", "run", "build");
  install(plugin, "--save-dev", product);
  shell(plugin, "npm", "test");
  const elsewhere = newProject("elsewhere", product, pack(plugin));
  copyFileSync(join(plugin, "model.yaml"), join(elsewhere, "model.yaml"));
  assert.equal(JSON.parse(morphogen(elsewhere, "run", "model.yaml", "--json")).status, "ok");
}

try {
  const fromGit = process.argv.includes("--git");
  const product = fromGit ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}` : pack(ROOT);
  const folder = newProject("user", product);
  checkCommand(folder);
  checkSweep(folder);
  await checkServedStudio(folder);
  checkExportedStudio(folder);
  checkLibrary(folder);
  if (!fromGit) checkNewPlugin(folder, product);
  console.log("The installed package works.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
