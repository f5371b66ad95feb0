import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { COMMAND, execute, inBench, morphogen, SCRATCH } from "../contenders.mjs";

const model = inBench("models/torus-set-up.yaml");
const MOST_MEGABYTES = 1000;

/** The whole command, from sampling the candidates to the first step. It fails if it takes too much memory. */
function chooseNodes() {
  const { stdout, seconds } = execute(process.execPath, [
    ...["--import", pathToFileURL(inBench("peak-memory.mjs")).href],
    ...[COMMAND, "run", model, "--json", "--out", join(SCRATCH, "results")],
    ...["--set", "domain.points=45000", "--set", "discretisation.nodes=15000"],
  ]);
  const megabytes = Math.round(Number(/megabytes (\S+)/.exec(stdout)[1]));
  if (!(megabytes < MOST_MEGABYTES))
    throw new Error(`It took ${megabytes} MB, and may take ${MOST_MEGABYTES}.`);
  console.log(`  peak memory ${megabytes} MB`);
  return { seconds };
}

export default [
  {
    title: "set-up of rbf-pu, where ten times the points may cost 13 times as much",
    ours: morphogen(model, { name: "12,000 points" }),
    peers: [morphogen(model, { name: "1,200 points", set: ["domain.points=1200"], marks: { mark: 1 / 13 } })],
  },
  {
    title: "choosing 15,000 of 45,000 points, which takes 5 to 70 minutes in Islas (2021)",
    ours: { name: "Morphogen", run: chooseNodes },
    peers: [],
  },
];
