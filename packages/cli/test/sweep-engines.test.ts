import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { useCommand } from "../../../test/support/command.js";
import { needRedis, scratchFolder } from "../../../test/support/tools.js";

const { morphogen, start } = useCommand();
const PASSWORD = "open-sesame";

// The rate waits a little at each call where STALL is set, so that a worker can be caught in the middle of a run.
const PLUGIN = `export default { name: "mine", kinetics: [{ name: "loss", description: "", species: ["u"], parameters: { k: 1 },
  rates(rates, [u], { k }) {
    if (process.env.STALL) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    rates[0] = -k * u;
  } }] };`;
const FILES = {
  "loss.mjs": PLUGIN,
  "data/seed.csv": "1,2,3\n4,5,6\n",
  "model.yaml": `
plugins: [./loss.mjs]
parameters: { D: 1 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [3, 2] }
kinetics: loss
species: { u: { diffusion: D, initial: { file: data/seed.csv } } }
time: { end: 0.1, step: 0.01, integrator: imex-euler }
study: { type: sweep, over: { D: [0.1, 1], k: [0, 1, 2] } }
report: { top: maximum(u) }`,
};

const tableIn = (cwd, out) => readFileSync(join(cwd, out, "sweep.csv"), "utf8");

function sweepInOneThread(cwd) {
  expect(morphogen(cwd, "run", "model.yaml", "--out", "one", "--threads", "1")).toMatchObject({ status: 0 });
  return tableIn(cwd, "one");
}

/** Collects what a process prints, and kills it when the test ends. */
function watch(child) {
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text += chunk));
  onTestFinished(() => child.kill("SIGKILL"));
  const says = (pattern) => expect.poll(() => text, { timeout: 60_000, interval: 20 }).toMatch(pattern);
  return { child, says, text: () => text, exit: once(child, "exit") };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function startRedis() {
  const port = await freePort();
  const flags = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD];
  await watch(spawn("redis-server", flags, { cwd: scratchFolder() })).says(/Ready to accept/);
  return `redis://:${PASSWORD}@127.0.0.1:${port}`;
}

test("threads and merged shards give the table of one thread, and a contact sheet", () => {
  const cwd = scratchFolder(FILES);
  const table = sweepInOneThread(cwd);
  expect(table.split("\n")).toHaveLength(8);
  expect(morphogen(cwd, "run", "model.yaml", "--out", "two", "--threads", "2")).toMatchObject({ status: 0 });
  expect(tableIn(cwd, "two")).toBe(table);
  expect(existsSync(join(cwd, "two", "patterns.png"))).toBe(true);

  for (const part of [1, 2])
    morphogen(cwd, "run", "model.yaml", "--out", `part${part}`, "--shard", `${part}/2`, "--threads", "1");
  expect(
    JSON.parse(
      morphogen(cwd, "run", "model.yaml", "--out", "all", "--json", "--merge", "part1", "part2").stdout,
    ).results.ranNow,
  ).toBe(0);
  expect(tableIn(cwd, "all")).toBe(table);
});

test("two workers share a sweep, one dies in a run, and every row arrives once", async (context) => {
  needRedis(context);
  const [cwd, elsewhere, url] = [
    scratchFolder(FILES),
    scratchFolder({ "own.mjs": PLUGIN }),
    await startRedis(),
  ];
  const worker = () =>
    watch(start(elsewhere, "worker", "--redis", url, "--plugin", "./own.mjs", "--lease", "1"));
  process.env.STALL = "1";
  const doomed = worker();
  delete process.env.STALL;

  const sweep = watch(start(cwd, "run", "model.yaml", "--out", "queued", "--redis", url));
  await doomed.says(/Run 0 started/);
  const survivor = worker();
  doomed.child.kill("SIGKILL");
  expect(await sweep.exit).toEqual([0, null]);
  await survivor.says(/Run 0: ok/);
  expect(tableIn(cwd, "queued")).toBe(sweepInOneThread(cwd));
  expect(readFileSync(join(cwd, "queued", "journal.jsonl"), "utf8").split("\n")).toHaveLength(8);

  const written = readdirSync(join(cwd, "queued"))
    .map((name) => join(cwd, "queued", name))
    .filter((path) => statSync(path).isFile());
  const everything = [
    sweep.text(),
    doomed.text(),
    survivor.text(),
    ...written.map((path) => readFileSync(path, "latin1")),
  ];
  expect(everything.join()).not.toContain(PASSWORD);
});

test("a worker loads no plugin from a job, and a wrong password is refused without being shown", async (context) => {
  needRedis(context);
  const [cwd, url] = [scratchFolder(FILES), await startRedis()];
  watch(start(cwd, "worker", "--redis", url));
  const sweep = watch(start(cwd, "run", "model.yaml", "--out", "queued", "--redis", url));
  expect(await sweep.exit).toEqual([1, null]);
  expect(tableIn(cwd, "queued")).toMatch(/Unknown kinetics ""loss""/);

  const { status, stderr } = morphogen(cwd, "worker", "--redis", url.replace(PASSWORD, "not-the-one"));
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/Cannot reach Redis at redis:\/\/127.0.0.1:\d+: WRONGPASS/),
  ]);
  expect(stderr).not.toContain("not-the-one");
});

test("a Redis that cannot be reached is a clear error, and nothing is written", async () => {
  const cwd = scratchFolder(FILES);
  const { status, stderr } = morphogen(
    cwd,
    "run",
    "model.yaml",
    "--out",
    "queued",
    "--redis",
    `redis://127.0.0.1:${await freePort()}`,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot reach Redis.*ECONNREFUSED/)]);
  expect(existsSync(join(cwd, "queued"))).toBe(false);
});
