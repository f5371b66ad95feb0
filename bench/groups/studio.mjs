import { COMMAND, execute, inBench, SCRATCH, succeeds } from "../contenders.mjs";

const MODEL = inBench("models/grid-imex.yaml");

function summaryOf(...args) {
  const { stats, reports } = JSON.parse(execute(process.execPath, args).stdout);
  return { seconds: stats.seconds, answer: reports.peak };
}

export default [
  {
    title: "256² cells, 500 IMEX steps, drawn as they go",
    ours: {
      name: "The page",
      missing: () => (succeeds("chromium", ["--version"]) ? undefined : "chromium"),
      run: () => summaryOf(inBench("in-page.mjs"), MODEL),
    },
    peers: [
      {
        name: "The command, on one thread",
        run: () =>
          summaryOf(COMMAND, "run", MODEL, "--json", "--threads", "1", "--out", `${SCRATCH}/results`),
        marks: { goal: 0.7 },
      },
    ],
    tolerance: 1e-10,
  },
];
