import { join } from "node:path";
import { COMMAND, execute, inBench, SCRATCH } from "../contenders.mjs";

function onThreads(count, details) {
  const args = [
    COMMAND,
    "run",
    inBench("../examples/dib-map.yaml"),
    "--json",
    "--out",
    join(SCRATCH, "results"),
  ];
  const run = () => {
    const { stats } = JSON.parse(
      execute(process.execPath, [...args, "--set", "time.end=240", "--threads", String(count)]).stdout,
    );
    return { seconds: stats.seconds };
  };
  return { name: `${count} thread${count > 1 ? "s" : ""}`, run, ...details };
}

export default [
  {
    title: "20 runs of 12,000 steps on 64² cells",
    ours: onThreads(2),
    peers: [onThreads(1, { marks: { goal: 1.8 } })],
  },
];
