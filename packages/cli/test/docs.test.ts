import { execFileSync } from "node:child_process";
import { automaticSolver } from "@morphogen/linalg";
import { run } from "@morphogen/cli";
import { expect, test } from "vitest";
import { useCommand } from "../../../test/support/command.js";
import { filesIn } from "../../../test/support/docs.js";
import { scratchFolder } from "../../../test/support/tools.js";

const { morphogen, install } = useCommand();
const node = (cwd, file) =>
  execFileSync(process.execPath, [file], { cwd, encoding: "utf8", stdio: "pipe", env: { NO_COLOR: "1" } });

function folderFor(page, more = {}) {
  const cwd = scratchFolder({ ...filesIn(page), ...more });
  install(cwd, "inversify", "tsyringe", "reflect-metadata");
  return cwd;
}

test.each([
  ["with-inversify.ts", "The half-life is 1."],
  ["with-tsyringe.ts", ""],
])("the plugin %s brings its kinetics", (file, message) => {
  const model = `{ plugins: [./${file}], kinetics: decay, species: { u: { initial: 8 } }, time: { end: 3 }, report: { left: u }, expect: { left: [1, 1e-3] } }`;
  const cwd = folderFor("publishing-kinetics.md", { "model.yaml": model });
  expect(morphogen(cwd, "run", "model.yaml")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(message),
  });
});

test("the library example prints what its comments say", () => {
  const promised = [...filesIn("command.md")["decay.mjs"].matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line);
  expect(node(folderFor("command.md"), "decay.mjs")).toBe(promised.join(""));
});

test("the kit accepts the guide's plugin, and refuses it with a false claim", () => {
  const page = "publishing-kinetics.md";
  expect(node(folderFor(page), "check-sir.mjs")).toBe("Every claim holds.\n");
  const faulty = { "sir.mjs": filesIn(page)["sir.mjs"].replace("S + I + R", "S + I") };
  expect(() => node(folderFor(page, faulty), "check-sir.mjs")).toThrow(/LawViolation/);
});

test("a logger of one's own hears the choices", () => {
  expect(node(folderFor("publishing-kinetics.md"), "own-logger.mjs")).toMatch(/integrator/i);
});

test("a linear solver of one's own serves one run and no other", async () => {
  let calls = 0;
  const analyse = (...args) => (calls++, automaticSolver.analyse(...args));
  const model = {
    domain: { type: "box", x: [0, 1], cells: [8] },
    discretisation: "fem",
    species: { u: { diffusion: 1, reaction: "1 - u" } },
    report: { top: "maximum(u)" },
  };
  const replaced = await run(model, { services: { linearSolver: { analyse } } });
  const callsInThatRun = calls;
  expect(callsInThatRun).toBeGreaterThan(0);
  expect((await run(model)).summary.reports).toEqual(replaced.summary.reports);
  expect(calls).toBe(callsInThatRun);
});
