import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inBench = (path) => fileURLToPath(new URL(path, import.meta.url));
export const SCRATCH = inBench("../.cache/bench");
export const COMMAND = inBench("../dist/cli.js");

/** Debian's own Python, which sees the python3-* packages. */
const PYTHON = "/usr/bin/python3";

export const succeeds = (program, args) => spawnSync(program, args, { cwd: SCRATCH }).status === 0;

/** Runs a program to its end, and gives its output and the time that all of it took. */
export function execute(program, args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: SCRATCH, encoding: "utf8" });
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")}\n${error?.message ?? stderr}`);
  return { stdout, stderr, seconds: (performance.now() - start) / 1000 };
}

/** The summary of a run of the built command, with the time and the memory that the whole command took. */
export function runCommand(file, { set = [], threads } = {}) {
  const { stdout, stderr, seconds } = execute(process.execPath, [
    ...[
      "--require",
      inBench("peak-memory.cjs"),
      COMMAND,
      "run",
      file,
      "--json",
      "--out",
      join(SCRATCH, "results"),
    ],
    ...set.flatMap((change) => ["--set", change]),
    ...(threads ? ["--threads", String(threads)] : []),
  ]);
  return {
    ...JSON.parse(stdout),
    wholeSeconds: seconds,
    megabytes: Number(/megabytes (\S+)/.exec(stderr)[1]),
  };
}

/** The built command on an ordinary model file, which fails unless it meets the file's `expect`. */
export function morphogen(file, { name = "Morphogen", set, threads, wholeCommand = false, ...rest } = {}) {
  const run = () => {
    const { stats, reports, wholeSeconds } = runCommand(file, { set, threads });
    return { seconds: wholeCommand ? wholeSeconds : stats.seconds, answer: reports.peak };
  };
  return { name, run, ...rest };
}

/** The runs that stand beside a workload: itself on one thread, and one of its size that has nothing special. */
export function besideWorkload(name, set) {
  return [
    morphogen(inBench(`models/${name}.yaml`), { name: "Morphogen, one thread", set, threads: 1 }),
    morphogen(inBench(`models/${name}-other.yaml`), { name: "another reaction and mesh" }),
  ];
}

/** The whole command, which fails if it takes more memory than this. */
export function withinMemory(file, mostMegabytes, set = []) {
  function run() {
    const { wholeSeconds, megabytes } = runCommand(file, { set });
    if (!(megabytes < mostMegabytes))
      throw new Error(`It took ${megabytes} MB, and may take ${mostMegabytes}.`);
    console.log(`  peak memory ${megabytes} MB`);
    return { seconds: wholeSeconds };
  }
  return { name: "Morphogen", run };
}

/** Peers print `seconds S max_u A`, and time neither their start-up nor their reading of the mesh. */
function readPeer(program, args) {
  const [, seconds, answer] = /seconds (\S+) max_u (\S+)/.exec(execute(program, args).stdout);
  return { seconds: Number(seconds), answer: Number(answer) };
}

export function pythonPeer(script, { modules, args = [], ...rest }) {
  const missing = () => {
    const absent = modules.filter((module) => !succeeds(PYTHON, ["-c", `import ${module}`]));
    return absent.map((module) => `python3-${module}`).join(" and ");
  };
  return { missing, run: () => readPeer(PYTHON, [inBench(`peers/${script}`), ...args]), ...rest };
}

export function compiledPeer(source, details) {
  const program = join(SCRATCH, source.replace(/\.c$/, ""));
  const flags = ["-O3", "-march=native", inBench(`peers/${source}`), "-o", program, "-lm"];
  return {
    missing: () => (succeeds("gcc", flags) ? undefined : "gcc"),
    run: () => readPeer(program, []),
    ...details,
  };
}
