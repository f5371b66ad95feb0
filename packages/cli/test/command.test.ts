import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { useCommand } from "../../../test/support/command.js";
import { needShared, sharedPath } from "../../../test/support/shared.js";
import { scratchFolder } from "../../../test/support/tools.js";

const { morphogen, start } = useCommand();
const casePath = (name) => fileURLToPath(new URL(`../../../test/cases/${name}`, import.meta.url));
const summaryIn = (...path) => JSON.parse(readFileSync(join(...path, "summary.json"), "utf8"));

const HEAT = `domain: { type: box, x: [0, 1], y: [0, 1], cells: [8, 8] }
species:
  u:
    diffusion: 1
    reaction: -u
    initial: 1 + cos(pi*x)
time: { end: 1, step: 0.25, integrator: imex-euler }
output: { every: 0.5 }
report: { mass: integral(u) }
`;

const DECAY = {
  name: "decay",
  description: "First-order loss",
  species: ["u"],
  parameters: { k: 2 },
  rates: { u: "-k*u" },
};
const pluginText = (kinetics = DECAY, name = "mine") =>
  `export default ${JSON.stringify({ name, kinetics: [kinetics] })};`;
const modelWith = (plugins) => `plugins: [${plugins}]
kinetics: decay
species: { u: { initial: 1 } }
time: { end: 1, tolerance: 1e-8 }
report: { left: u }
expect: { left: [exp(-2), 1e-6] }
`;

describe("run", () => {
  test("writes the whole result folder, and with --json prints the summary alone", () => {
    const cwd = scratchFolder({ "modèle 1.yaml": HEAT });
    const { status, stdout } = morphogen(cwd, "run", "modèle 1.yaml", "--json", "--threads", "2");
    expect(status).toBe(0);
    const out = join(cwd, "results", "modèle 1");
    expect(JSON.parse(stdout)).toEqual(summaryIn(out));
    expect(JSON.parse(stdout)).toMatchObject({
      status: "ok",
      reports: { mass: expect.closeTo(0.75 ** 4, 12) },
    });
    expect(
      readdirSync(out)
        .filter((name) => !name.startsWith("."))
        .sort(),
    ).toEqual([
      ...["checkpoint.bin", "fields-00000.vtu", "fields-00001.vtu", "fields-00002.vtu", "fields.pvd"],
      ...["model.yaml", "report.html", "series.csv", "summary.json", "u.png"],
    ]);
  });

  test("--set changes keys, and a second run leaves nothing stale", () => {
    const cwd = scratchFolder({ "m.yaml": HEAT });
    morphogen(cwd, "run", "m.yaml", "--out", "out");
    const { stdout } = morphogen(
      cwd,
      "run",
      "m.yaml",
      "--out",
      "out",
      "--set",
      "time.end=1/2",
      "--set",
      "output.formats=[]",
    );
    expect(stdout).toMatch(/mass +0.5625\n/);
    expect(readdirSync(join(cwd, "out")).filter((name) => /vtu|png|html|history/.test(name))).toEqual([]);
  });

  test("starts from a frame of an earlier run", () => {
    const cwd = scratchFolder({ "m.yaml": HEAT });
    morphogen(cwd, "run", "m.yaml", "--out", "first");
    const { stdout } = morphogen(
      cwd,
      "run",
      "m.yaml",
      "--json",
      "--set",
      "species.u.initial={ file: first/fields-00002.vtu }",
    );
    expect(JSON.parse(stdout).reports.mass).toBeCloseTo(0.75 ** 8, 12);
  });

  test("a missed expectation ends with status 1", () => {
    const { status, stderr } = morphogen(
      scratchFolder({ "m.yaml": `${HEAT}expect: { mass: [1, 0.1] }` }),
      "run",
      "m.yaml",
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("mass")]);
  });

  test("a blow-up ends with status 1, says when and where, and keeps what was written", () => {
    const cwd = scratchFolder({
      "m.yaml":
        "species: { prey: { reaction: prey^2, initial: 1 } }\ntime: { end: 2 }\noutput: { every: 0.25 }",
    });
    const { status, stderr } = morphogen(cwd, "run", "m.yaml", "--out", "out");
    expect(status).toBe(1);
    expect(stderr).toMatch(/t = (0\.99|1\b)/);
    expect(stderr).toContain("prey");
    expect(summaryIn(cwd, "out").status).toBe("failed");
    for (const name of ["checkpoint.bin", "fields.pvd", "prey.png"])
      expect(readdirSync(join(cwd, "out"))).toContain(name);
    expect(readFileSync(join(cwd, "out", "report.html"), "utf8")).toContain("Failed");
  });

  test("Ctrl-C saves a checkpoint, from which --resume reaches the numbers of an unbroken run", async () => {
    const long = HEAT.replace("[8, 8]", "[48, 48]")
      .replace("step: 0.25", "step: 1e-4")
      .replace("every: 0.5", "every: 0.05");
    const cwd = scratchFolder({ "m.yaml": long });
    const child = start(cwd, "run", "m.yaml", "--out", "broken");
    await vi.waitUntil(() => existsSync(join(cwd, "broken", "fields-00001.vtu")), {
      timeout: 60_000,
      interval: 2,
    });
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(morphogen(cwd, "run", "m.yaml", "--out", "broken", "--resume").status).toBe(0);
    morphogen(cwd, "run", "m.yaml", "--out", "whole");
    expect(summaryIn(cwd, "broken").stats.steps).toBeLessThan(summaryIn(cwd, "whole").stats.steps);
    for (const name of ["series.csv", "fields.pvd", "fields-00020.vtu", ".history/html-film.jsonl"]) {
      expect(readFileSync(join(cwd, "broken", name), "utf8"), name).toBe(
        readFileSync(join(cwd, "whole", name), "utf8"),
      );
    }
  });

  test("passes the case plugin", () => {
    expect(morphogen(scratchFolder(), "run", casePath("plugin.yaml"))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("as expected"),
    });
  });

  test("passes the case sbml", (context) => {
    needShared(context);
    const file = "data/sbml/BIOMD0000000003.xml";
    const cwd = scratchFolder({
      "cases/sbml.yaml": readFileSync(casePath("sbml.yaml")),
      [file]: readFileSync(sharedPath(file)),
    });
    expect(morphogen(cwd, "run", "cases/sbml.yaml")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("as expected"),
    });
  });
});

describe("plugins", () => {
  const manifest = JSON.stringify({ name: "@lab/decay", type: "module", exports: { import: "./main.js" } });

  test.each([
    [
      "a package",
      '"@lab/decay"',
      {
        "project/node_modules/@lab/decay/package.json": manifest,
        "project/node_modules/@lab/decay/main.js": pluginText(),
      },
    ],
    ["TypeScript", "../decay.ts", { "project/decay.ts": `interface Unused { k: number }\n${pluginText()}` }],
    [
      "CommonJS",
      "decay.js",
      { "project/models/decay.js": pluginText().replace("export default", "module.exports =") },
    ],
  ])("loads %s, found from the model's folder", (_, specifier, files) => {
    const cwd = scratchFolder({ ...files, "project/models/m.yaml": modelWith(specifier) });
    expect(morphogen(cwd, "run", "project/models/m.yaml")).toMatchObject({ status: 0 });
  });

  test("a plugin shows up in list, check and schema", () => {
    const cwd = scratchFolder({ "decay.mjs": pluginText(), "m.yaml": modelWith("./decay.mjs") });
    expect(morphogen(cwd, "list", "kinetics", "m.yaml").stdout).toMatch(
      /decay +First-order loss \(from mine\)\n.*species: u\n.*k = 2/,
    );
    expect(
      JSON.parse(morphogen(cwd, "list", "--plugin", "./decay.mjs", "--json").stdout).kinetics.at(-1).name,
    ).toBe("decay");
    expect(morphogen(cwd, "check", "m.yaml").stdout).toMatch(/plugins +mine/);
    expect(JSON.stringify(JSON.parse(morphogen(cwd, "schema", "m.yaml").stdout))).toContain(
      '"const":"decay"',
    );
    expect(existsSync(join(cwd, "results"))).toBe(false);
  });
});

test("examples are listed, printed, and accepted by name", () => {
  const cwd = scratchFolder();
  expect(morphogen(cwd, "examples").stdout).toMatch(/^turing +Turing spots/m);
  expect(morphogen(cwd, "examples", "turing").stdout).toContain("type: schnakenberg");
  expect(morphogen(cwd, "check", "turing").stdout).toMatch(/unknowns +32768/);
  expect(morphogen(cwd, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Exit status"),
  });
});

describe("bad input ends with status 2, one message and nothing written", () => {
  function expectRefusal(files, args, message) {
    const cwd = scratchFolder(files);
    const before = readdirSync(cwd, { recursive: true });
    const { status, stdout, stderr } = morphogen(cwd, ...args);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout]).toEqual([2, ""]);
    expect(readdirSync(cwd, { recursive: true })).toEqual(before);
  }

  test.each([
    ["an unknown key", "diffusion:", "difusion:", /m\.yaml:4:5: .*"diffusion"/],
    ["an unknown name", "cos(pi*x)", "cos(pie*x)", /m\.yaml:6:22: .*"pi"/],
    ["an unknown region", "reaction: -u", "boundary: { lefft: { value: 0 } }", /m\.yaml:5:17: .*"left"/],
    ["an unknown integrator", "imex-euler", "imex-oiler", /m\.yaml:7:\d+: .*"imex-euler"/],
    ["a formula that does not parse", "-u", "u*(1 - u", /m\.yaml:5:\d+: /],
    ["a negative diffusivity", "diffusion: 1", "diffusion: -1", /m\.yaml:4:\d+: .*negative/],
    ["broken YAML", "[8, 8]", "[8, 8", /m\.yaml:\d+:\d+: /],
    ["a broken mesh file", /\{ type: box.*/, "{ type: file, path: cut.msh }", /cut\.msh:\d+/],
    ["a missing mesh file", /\{ type: box.*/, "{ type: file, path: cat.msh }", /m\.yaml:1:\d+: .*"cut\.msh"/],
  ])("%s", (_, from, to, message) => {
    const mesh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 zero";
    expectRefusal({ "m.yaml": HEAT.replace(from, to), "cut.msh": mesh }, ["run", "m.yaml"], message);
  });

  test("a term that the scheme cannot treat", () => {
    const plugin =
      'export default { name: "p", discretisations: [{ name: "still", description: "", treats: [], discretise() {} }] };';
    const model = `${HEAT}plugins: [./p.mjs]\ndiscretisation: still`;
    expectRefusal(
      { "m.yaml": model, "p.mjs": plugin },
      ["run", "m.yaml"],
      /m\.yaml:\d+:\d+: .*"still".*diffusion/,
    );
  });

  test.each([
    ["is not installed", "morphogen-absent", "", /m\.yaml:1:\d+: .*npm install morphogen-absent/],
    ["is misspelt", "./decai.mjs", "", /"\.\/decai\.mjs".*"decay\.mjs"/],
    ["throws on import", "./decay.mjs", 'throw new Error("no licence")', /"\.\/decay\.mjs".*no licence/],
    ["does not parse", "./decay.mjs", "export default {", /"\.\/decay\.mjs" failed while it was imported/],
    [
      "has no default export",
      "./decay.mjs",
      "export const kinetics = [];",
      /"\.\/decay\.mjs" has no default export/,
    ],
    ["has the wrong shape", "./decay.mjs", pluginText({ ...DECAY, species: "u" }), /"mine".*"species"/],
    [
      "uses an unknown name",
      "./decay.mjs",
      pluginText({ ...DECAY, rates: { u: "-kk*u" } }),
      /(?=.*"mine")(?=.*"kk")(?=.*"k")/,
    ],
    [
      "takes a name that is in use",
      "./decay.mjs",
      pluginText({ ...DECAY, name: "dib" }),
      /"@morphogen\/kinetics" and "mine"/,
    ],
  ])("a plugin that %s", (_, specifier, text, message) => {
    expectRefusal({ "m.yaml": modelWith(specifier), "decay.mjs": text }, ["run", "m.yaml"], message);
  });

  test.each([
    [["run", "n.yaml"], /Cannot read n\.yaml.*"m\.yaml"/],
    [["run", "turnig"], /"turing"/],
    [["run", "m.yaml", "--out", "thesis"], /not a result folder/],
    [["run", "m.yaml", "--set", "time.end"], /key and a value/],
    [["run", "m.yaml", "--set", "time.ned=2"], /"end"/],
    [["run", "m.yaml", "--threads", "0"], /whole number/],
    [["run", "m.yaml", "--jsno"], /--json/],
    [["rnu"], /run/],
    [["list", "kinetic"], /"kinetics"/],
    [["new", "plugin", "thesis"], /not empty/],
  ])("morphogen %j", (args, message) => {
    expectRefusal({ "m.yaml": HEAT, "thesis/chapter.tex": "mine" }, args, message);
  });
});
