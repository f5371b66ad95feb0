import { expect, it } from "vitest";
import { terminalServices } from "../packages/cli/src/services/terminal.js";
import { memoryFolder, refusalOf, reportsOf, solve } from "./support/solve.js";

const LINE = { type: "box", x: [0, 1], cells: [4] };
const TIME = { end: 1, step: 0.5 };
const MARKUP = `</title></script><b x="1">&'`;

async function folderOf(model) {
  const folder = memoryFolder();
  expect((await solve(model, { folder })).summary.error).toBeUndefined();
  return folder;
}

function expectSafeNames({ files }) {
  const names = [...files.keys()];
  for (const name of names) expect(name).toMatch(/^(\.history\/)?[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u);
  expect(new Set(names.map((name) => name.toUpperCase())).size).toBe(names.length);
}

it("titles, reports and regions are no markup, formula or path in any file of a run", async () => {
  const region = `../${MARKUP}`;
  const folder = await folderOf({
    title: MARKUP,
    domain: { ...LINE, regions: { [region]: "x < 0.5" } },
    species: { u: { initial: 1 }, U: { initial: 2 }, σ: {}, ς: {}, aux: { region } },
    time: TIME,
    report: { [MARKUP]: "mean(u)", "=1+1": 1, "+a": 2, "-a": 3, "@a": 4, "a,\nb": 5 },
    output: { every: 1, formats: ["vtu", "png", "html", "csv", "npy"] },
  });
  expectSafeNames(folder);
  expect([...folder.files.keys()]).toEqual(
    expect.arrayContaining(["u.png", "U-2.png", "ς-2.png", "aux_.png"]),
  );
  for (const name of [...folder.files.keys()].filter((file) => /\.(html|vtu|pvd)$/.test(file)))
    expect(folder.text(name), name).not.toMatch(/<b x|<\/title><\/script>/);
  expect(folder.text("report.html")).toContain("&#60;b x=&#34;1&#34;&#62;");
  expect(folder.text("series.csv")).toContain(`,'=1+1,'+a,'-a,'@a,"a,\nb"\n`);
  expect(JSON.parse(folder.text("summary.json")).title).toBe(MARKUP);
});

it.each([[{ a: [1, 2] }], [{ a: [1, 2], b: [1, 2] }]])(
  "nor in the files of a sweep over %j",
  async (axes) => {
    const folder = await folderOf({
      parameters: { a: 1, b: 1 },
      species: { u: { reaction: "a*b" } },
      time: TIME,
      report: { [`../${MARKUP}`]: "u", "=r": "u", "=R": "u" },
      study: { type: "sweep", over: axes },
    });
    expectSafeNames(folder);
    for (const name of [...folder.files.keys()].filter((file) => /\.(html|svg)$/.test(file)))
      expect(folder.text(name), name).not.toContain("<b x");
    expect(folder.text("sweep.csv")).toContain(",'=r,'=R,");
  },
);

const INHERITED = ["constructor", "toString", "hasOwnProperty", "valueOf"];

it.each(["grid", "fem", "dg", "fvm", "mixed"])(
  "names that every object has are ordinary names under %s",
  async (discretisation) => {
    const [first, second, third, fourth] = INHERITED;
    const model = {
      domain: { ...LINE, regions: { [first]: "x < 0.5", [second]: { of: "boundary", where: "x > 0.5" } } },
      discretisation,
      parameters: { [third]: 1 },
      define: { [fourth]: `2*${third}` },
      species: {
        [first]: { diffusion: 1, reaction: fourth },
        [second]: { diffusion: 1, boundary: { [second]: { influx: third } } },
      },
      time: TIME,
      report: { [first]: `integral(${first}, ${first})`, [fourth]: `integral(${second})` },
      expect: { [first]: [3, 1e-9] },
    };
    expect(await reportsOf(model, { set: { [`parameters.${third}`]: 3 } })).toEqual({
      [first]: expect.closeTo(3, 9),
      [fourth]: expect.closeTo(3, 9),
    });
  },
);

it.each([
  ["stability", { type: "stability" }],
  ["steady", { type: "steady" }],
  ["converge", { type: "converge", levels: 3, exact: { constructor: 1 } }],
  ["sweep", { type: "sweep", over: { valueOf: [1, 2] } }],
  ["reduce", { type: "reduce", reducer: { type: "pod", rank: 1 }, train: { valueOf: [1, 2] } }],
  [
    "fit",
    {
      type: "fit",
      unknowns: { valueOf: { min: 0, max: 2 } },
      cost: [{ type: "terminal", integrand: "(constructor - 1)^2" }],
    },
  ],
  [
    "control",
    {
      type: "control",
      controls: { hasOwnProperty: {} },
      cost: [{ type: "running", integrand: "(constructor - 1)^2 + (hasOwnProperty - 1)^2" }],
    },
  ],
])("and in the study %s", async (type, study) => {
  const source = type === "control" ? "hasOwnProperty" : 0;
  const model = {
    domain: LINE,
    parameters: { valueOf: 1, isPrototypeOf: 1 },
    species: {
      constructor: { diffusion: 1, initial: 1, reaction: `valueOf - constructor + ${source}` },
      toString: { diffusion: 1, initial: 1, reaction: "isPrototypeOf - toString" },
    },
    time: { ...TIME, integrator: "implicit-euler" },
    study,
    report: { toLocaleString: "mean(constructor)" },
    output: { formats: [] },
  };
  expect((await reportsOf(model)).toLocaleString).toSatisfy(
    (mean) => type === "sweep" || (type === "control" ? mean > 1.1 && mean < 2 : Math.abs(mean - 1) < 1e-6),
  );
});

it.each(["species", "parameters", "define", "report", "expect", "inputs"])(
  "__proto__ is refused under %s, and not dropped",
  async (section) => {
    expect(await refusalOf(`${section}:\n  __proto__: 1\n`)).toMatch(/2:3: .*"__proto__" cannot be a name/);
    expect(await refusalOf("species: { u: {} }", { set: { [`${section}.__proto__.a`]: 1 } })).toMatch(
      /^--set: .*cannot be a name/,
    );
    expect({}.a).toBeUndefined();
  },
);

it.each(["constructor", "toString", "../x"])("%s is no key, part or region", async (name) => {
  const model = { domain: LINE, species: { u: { diffusion: 1 } }, time: TIME };
  for (const set of [
    { [`${name}.a`]: 1 },
    { kinetics: name },
    { kinetics: { type: "brusselator", [name]: 1 } },
    { "species.u.region": name },
    { "species.u.reaction": name },
    { "species.u.boundary": { [name]: "closed" } },
    { expect: { [name]: [0, 1] } },
  ])
    expect(await refusalOf(model, { set })).toMatch(/Unknown|no report|no parameter|cannot hold/);
});

it("a terminal shows control codes and does not obey them", () => {
  const lines = [];
  terminalServices({ write: (text) => lines.push(text) }).logger.warn("a\u001b[2J\rb\u202e");
  expect(lines).toEqual(["warning: a\\u001b[2J\\u000db\\u202e\n"]);
});
