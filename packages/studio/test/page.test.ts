// The built page in Chromium, served by the built command.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { describe, expect, test } from "vitest";
import { linkTo } from "../../../test/support/browser.mjs";
import { EXAMPLES } from "../../../test/support/examples.js";
import { meshFile } from "../../../test/support/schemes.js";
import { reportsOf, solve } from "../../../test/support/solve.js";
import { useStudio } from "../../../test/support/studio.js";
import { scratchFolder } from "../../../test/support/tools.js";

const studio = useStudio();

const SOURCE = `parameters: { rate: 0 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: 40 }
species:
  u: { diffusion: 1e-3, reaction: rate, initial: x + 2*y }
time: { end: 1, step: 0.25 }
report: { mass: integral(u) }
`;

async function pointAt(page, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await page.locator("#picture").boundingBox();
  await page.mouse.move(x + across * width, y + down * height);
}

/** The value and the place that the page reads under the pointer. */
async function reading(visitor) {
  await visitor.eventually(() => visitor.text("#reading")).not.toBe("");
  return [...(await visitor.text("#reading")).matchAll(/= ([^ ,]+)/g)].map(([, number]) => Number(number));
}

test("an example from the gallery runs beside its dispersion curve, and can be paused and stopped", async () => {
  const { visitor } = studio;
  const { page } = visitor;
  expect(await page.locator("#cards a").count()).toBe(EXAMPLES.length);
  await visitor
    .eventually(() =>
      page
        .locator("#cards img")
        .first()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await page.getByText("Turing spots from noise").click();
  await visitor.eventually(() => visitor.text("#dispersion")).toMatch(/fastest at k = 1[78]/);
  const before = await visitor.picture();
  await visitor.eventually(visitor.picture).not.toBe(before);
  await page.keyboard.press("Control+Enter");
  await visitor.status("Paused");
  await visitor.press("stop");
  await visitor.status("Stopped");
  expect(Object.keys((await visitor.results()).files)).toContain("checkpoint.bin");
});

test("a slider acts on the solution from that step on, and edits the file", async () => {
  const { visitor } = studio;
  await visitor.open(SOURCE);
  await visitor.press("step");
  await visitor.eventually(() => visitor.text("#clock")).toBe("t = 0.25");
  await visitor.page.getByRole("slider", { name: "rate" }).press("End");
  expect(await visitor.model()).toContain("{ rate: 1 }");
  await visitor.finish();
  expect(await visitor.report("mass")).toBeCloseTo(1.5 + 0.75, 5);

  // At the end, a slider takes the run further.
  await visitor.page.getByRole("slider", { name: "rate" }).press("Home");
  await visitor.eventually(() => visitor.text("#clock")).toBe("t = 2");
  await visitor.status("Finished");
  expect(await visitor.report("mass")).toBeCloseTo(2.25 - 1, 5);

  await visitor.press("reset");
  await visitor.status("Paused");
  expect([await visitor.text("#clock"), await visitor.report("mass")]).toEqual(["t = 0", 1.5]);
});

test("the pointer reads the field, the mesh shows, and the brush paints by mouse and by keyboard", async () => {
  const { visitor } = studio;
  const { page } = visitor;
  await visitor.open(`${SOURCE}title: Paint`);
  await pointAt(page, 0.4, 0.3);
  const [u, x, y] = await reading(visitor);
  expect(Math.abs(u - x - 2 * y)).toBeLessThan(1.5 / 40);
  expect(y).toBeGreaterThan(0.6);

  const plain = await visitor.picture();
  await visitor.press("mesh");
  await visitor.eventually(visitor.picture).not.toBe(plain);

  await visitor.press("brush");
  await page.locator("#brush-size").fill("0.2");
  await page.locator("#brush-amount").fill("10");
  await pointAt(page);
  await page.mouse.down();
  await page.mouse.up();
  await visitor.eventually(() => visitor.report("mass")).toBeCloseTo(1.5 + (10 * Math.PI * 0.2 ** 2) / 3, 2);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Shift+Enter");
  await visitor.eventually(() => visitor.report("mass")).toBeCloseTo(1.5, 2);

  await pointAt(page, 0.3, 0.7);
  await page.mouse.down();
  await pointAt(page, 0.6, 0.7);
  await page.mouse.up();
  await pointAt(page, 0.48, 0.7);
  await visitor.eventually(async () => (await reading(visitor))[0]).toBeGreaterThan(10);
});

test("an error is marked where it stands, and completion mends it", async () => {
  const { visitor } = studio;
  const { page } = visitor;
  await visitor.open(SOURCE);
  await page.locator(".cm-content").press("Control+End");
  await page.keyboard.insertText("discretisation: fe");
  await visitor.status("Error");
  expect(await visitor.text("#notices .error")).toMatch(/^Line 7 discretisation: .*"fe"/);
  expect(await visitor.text(".cm-lintRange-error")).toBe("fe");
  // Typing has opened a list already, and that one takes no click while it is being replaced.
  await page.keyboard.press("Escape");
  await page.locator(".cm-tooltip-autocomplete").waitFor({ state: "detached" });
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: /^fem ?Lagrange/ }).click();
  await visitor.eventually(() => visitor.text("#notices")).toMatch(/^discretisation: fem/);
  expect(await page.locator(".cm-lintRange-error").count()).toBe(0);

  await page.getByLabel("Integrator").selectOption("sbdf2");
  await page.getByLabel("Discretisation").selectOption("fvm");
  await visitor.eventually(() => visitor.text("#notices")).toMatch(/fvm.*sbdf2/);
  expect(await visitor.model()).toMatch(/step: 0.25, integrator: sbdf2 }\n.*\ndiscretisation: fvm$/);
});

test("a dropped mesh becomes the domain, data the initial value, and SBML a model", async () => {
  const { visitor } = studio;
  await visitor.open(SOURCE);
  const path = meshFile("plate-41-binary.msh");
  await visitor.drop("plate.msh", readFileSync(path));
  const { mass } = await reportsOf(SOURCE, { set: { domain: { type: "file", path } } });
  await visitor.eventually(() => visitor.report("mass")).toBeCloseTo(mass, 4);
  expect(await visitor.model()).toContain("domain: { type: file, path: plate.msh }");

  await visitor.page.goBack();
  await visitor.eventually(() => visitor.report("mass")).toBe(1.5);
  await visitor.drop("start.csv", "7,7\n7,7\n");
  await visitor.eventually(() => visitor.report("mass")).toBe(7);

  await visitor.drop(
    "pool.xml",
    `<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
      <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
      <listOfSpecies><species id="ATP" compartment="cell" initialConcentration="3"/></listOfSpecies>
    </model></sbml>`,
  );
  await visitor.eventually(() => visitor.text("#species")).toBe("ATP");
});

test("a run gives the result folder that the command gives; the model and the picture can be saved", async () => {
  const { visitor, command } = studio;
  const model = `domain: { type: box, x: [0, 1], y: [0, 1], cells: 16 }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 200 }
species:
  u: { diffusion: 1, initial: 1 + 0.1*random() }
  v: { diffusion: 12, initial: 0.9 }
time: { end: 0.2 }
output: { every: 0.1 }
report: { mean: mean(u), peak: maximum(u) }
`;
  const cwd = scratchFolder({ "model.yaml": model });
  await visitor.open(model);
  await visitor.press("step");
  await visitor.finish();
  const { files, summary } = await visitor.results();
  const { stdout } = command.morphogen(cwd, "run", "model.yaml", "--json", "--out", "out");
  const { reports, stats, choices } = JSON.parse(stdout);
  expect(summary).toMatchObject({ choices, warnings: [], stats: { steps: stats.steps } });
  for (const [name, value] of Object.entries(reports)) expect(summary.reports[name]).toBeCloseTo(value, 11);
  for (const name of ["model.yaml", "fields.pvd"])
    expect(Buffer.from(files[name]).toString()).toBe(readFileSync(join(cwd, "out", name), "utf8"));
  expect(String(await visitor.save("model"))).toBe(model);
  expect((await visitor.save("picture")).subarray(1, 4).toString()).toBe("PNG");
});

describe("each discretisation gives the reports that it gives in Node", () => {
  const SQUARE = { type: "box", x: [0, 1], y: [0, 1], cells: 4 };
  const CASES = {
    grid: { ...SQUARE, z: [0, 1] },
    "well-mixed": undefined,
    fem: { type: "ball", radius: 1, spacing: 0.6 },
    mixed: SQUARE,
    dg: { type: "box", x: [0, 1], cells: 8 },
    fvm: SQUARE,
    "rbf-pu": { type: "sphere", radius: 1, points: 150 },
    "cubed-sphere": { type: "sphere", radius: 1 },
  };
  const modelFor = (type, domain) => ({
    domain,
    species: {
      u: domain ? { diffusion: 0.01, reaction: "-u", initial: "2 + x" } : { reaction: "-u", initial: 2 },
    },
    discretisation: type === "cubed-sphere" ? { type, size: 48 } : type,
    time: { end: 0.02, step: 0.01 },
    output: { every: 1, formats: [] },
    report: { square: "mean(u^2)" },
  });

  test("none is left out", () => {
    const all = createScope({ plugins: defaultPlugins }).list("discretisations");
    expect([...Object.keys(CASES), "reduced"].sort()).toEqual(all.map(({ name }) => name).sort());
  });

  test.each(Object.entries(CASES))("%s", async (type, domain) => {
    const { visitor } = studio;
    const model = modelFor(type, domain);
    await visitor.open(JSON.stringify(model));
    await visitor.finish();
    expect(await visitor.report("square")).toBeCloseTo((await reportsOf(model)).square, 4);
    await pointAt(visitor.page, 0.45);
    const [u, x] = await reading(visitor);
    expect(Math.abs(u - 0.98 * (domain ? 2 + x : 2))).toBeLessThan(0.15);
    if (type !== "fem") return;
    for (const [control, key] of [
      ["#picture", "ArrowLeft"],
      ["#cuts input >> nth=0", "PageUp"],
    ]) {
      const before = await visitor.picture();
      await visitor.page.locator(control).press(key);
      await visitor.eventually(visitor.picture).not.toBe(before);
    }
  });

  test("reduced, from a dropped file", async () => {
    const { visitor } = studio;
    const model = modelFor("grid", SQUARE);
    const { files, summary } = await solve({
      ...model,
      study: { type: "reduce", reducer: { type: "pod", rank: 2 } },
    });
    await visitor.open(
      JSON.stringify({ ...model, discretisation: { type: "reduced", path: "a/reduced.bin" } }),
      "Error",
    );
    expect(await visitor.text("#notices")).toContain("The page does not have a/reduced.bin");
    await visitor.drop("reduced.bin", files["reduced.bin"]);
    await visitor.status("Paused");
    await visitor.finish();
    expect(await visitor.report("square")).toBeCloseTo(summary.reports.square, 4);
  });
});

test("a solve that fails says why, and one that never answers can be stopped", async () => {
  const { visitor } = studio;
  await visitor.open("species: { u: { reaction: u^2, initial: 1 } }\ntime: { end: 2 }");
  await visitor.press("run");
  await visitor.status("Failed");
  expect(await visitor.text("#notices .error")).toMatch(/t = (1|0\.99)/);

  await visitor.open(
    "domain: { type: ball, radius: 1, spacing: 0.02 }\nspecies: { u: { diffusion: 1 } }\ntime: { end: 1 }",
    "Preparing",
  );
  await visitor.press("stop");
  await visitor.status("Stopped");
  await visitor.eventually(() => visitor.page.workers()).toEqual([]);
});

describe("a shared link", () => {
  test("holds the model as it was edited, and waits to be run", async () => {
    const { visitor } = studio;
    await visitor.open(`title: Größe δ\n${SOURCE}`);
    await visitor.page.getByLabel("Value of rate").fill("0.125");
    await visitor.press("share");
    const [link, model] = [await visitor.page.evaluate("location.href"), await visitor.model()];
    expect(model).toContain("rate: 0.125");
    await visitor.open(SOURCE);
    await visitor.go(new URL(link).hash);
    await visitor.status("Paused");
    expect(await visitor.model()).toBe(model);
  });

  test("loads no plugin", async () => {
    await studio.visitor.open(`plugins: [./studio.js]\n${SOURCE}`, "Error");
    expect(await studio.visitor.text("#notices")).toMatch(/^Line 1 .*The studio runs none/);
  });

  test("is never markup, also in another study's report", async () => {
    const { visitor } = studio;
    const { page } = visitor;
    const title = "<b id=bold>A</b> & </script>";
    const study = { type: "sweep", over: { k: [1, 2] } };
    const species = { u: { reaction: "k" } };
    const model = { title, parameters: { k: 1 }, species, time: { end: 1 }, study, report: { last: "u" } };
    await visitor.open(JSON.stringify(model), "Ready");
    await visitor.finish();
    const report = page.frameLocator("#report");
    expect([await visitor.text("#title"), await report.locator("h1").textContent()]).toEqual([title, title]);
    expect(await report.locator("table").last().isVisible()).toBe(true);
    await visitor.open(JSON.stringify({ [title]: 1 }), "Error");
    expect(await visitor.text("#notices")).toContain(title);
    expect(await page.locator("#bold").count()).toBe(0);
  });

  test.each([
    ["cut short", linkTo(SOURCE).slice(0, -20)],
    ["not base 64", "#model=%%%"],
    ["too large", linkTo(" ".repeat(2e6))],
  ])("that is %s is refused", async (_, fragment) => {
    const { visitor } = studio;
    await visitor.go(fragment);
    expect(await visitor.text("#toast")).toMatch(/damaged or cut short/);
    expect(await visitor.page.locator("#gallery").isVisible()).toBe(true);
  });
});

test("the command's model opens with the files that it names", async () => {
  const { visitor } = studio;
  const model = SOURCE.replace("x + 2*y", "{ file: ../data/start.csv }");
  const cwd = scratchFolder({
    "models/a.yaml": `${model}# </script> $& <!--`,
    "data/start.csv": "4,4\n4,4\n",
  });
  await visitor.load(await studio.serve(cwd, "models/a.yaml"));
  await visitor.status("Paused");
  expect(await visitor.report("mass")).toBe(4);
  expect(await visitor.model()).toMatch(/# <\/script> \$& <!--$/);
});

test("the static site runs from a disk, and fits a tablet", async () => {
  const { visitor, command } = studio;
  const { page } = visitor;
  const cwd = scratchFolder();
  const { stdout } = command.morphogen(cwd, "studio", "--export", "site");
  expect(readFileSync(join(cwd, "site/third-party-licences.txt"), "utf8")).toMatch(
    /@codemirror\/view[^]*three[^]*uplot/,
  );
  await page.setViewportSize({ width: 768, height: 1024 });
  await visitor.load(pathToFileURL(join(cwd, stdout.trim())).href + linkTo(SOURCE));
  await visitor.status("Paused");
  await visitor.finish();
  const size = await page
    .locator("html")
    .evaluate(({ scrollWidth, scrollHeight }) => [scrollWidth, scrollHeight]);
  expect(size).toEqual([768, 1024]);
});

test.each([
  [() => ["missing.yaml"], /Cannot read missing.yaml/],
  [() => ["--port", new URL(studio.address).port], /is in use/],
  [() => ["turing", "--export", "site"], /holds no model/],
])("%#: the command refuses bad input", (args, message) => {
  const { status, stderr } = studio.command.morphogen(scratchFolder(), "studio", ...args());
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
