import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { COMMAND, inBench, morphogen, SCRATCH } from "../contenders.mjs";

/** The search is cut off after the one evaluation that is timed, so the command's status says nothing. */
function gradient(file, name, set) {
  const changes = ["study.iterations=1", ...set].flatMap((change) => ["--set", change]);
  function run() {
    const args = [COMMAND, "run", file, "--out", join(SCRATCH, "results"), ...changes];
    const { stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    const found = /gradient seconds (\S+)/.exec(stderr);
    if (!found) throw new Error(stderr);
    return { seconds: Number(found[1]) };
  }
  return { name, run };
}

/** The same model with no control and no cost; and that less a run of one step, which leaves out its set-up. */
function plainRuns(file, set, most) {
  const plain = ["study=null", "parameters.q=0", ...set];
  const whole = morphogen(file, { name: "a plain run", set: plain, marks: { goal: 1 / most } });
  const first = morphogen(file, { set: [...plain, "parameters.steps=1"] });
  return [
    whole,
    { name: "its steps alone", run: () => ({ seconds: whole.run().seconds - first.run().seconds }) },
  ];
}

const WORKLOADS = [
  ["256² cells of a grid, 200 IMEX steps", "pattern", []],
  [
    "lumped P1 on 160² cells, 200 IMEX steps",
    "pattern",
    ["domain.cells=[160, 160]", "discretisation={type: fem, mass: lumped}"],
  ],
  ["SUPG on 160² cells, 200 steps of Crank–Nicolson", "flow", []],
];

export default WORKLOADS.flatMap(([title, model, set]) => {
  const file = inBench(`models/gradient-${model}.yaml`);
  return [
    {
      title: `${title}: a gradient costs at most 3.5 plain runs`,
      ours: gradient(file, "all states stored", set),
      peers: plainRuns(file, set, 3.5),
    },
    {
      title: `${title}: with checkpoints, at most 5`,
      ours: gradient(file, "15 states stored", [...set, "study.storedStates=15"]),
      peers: plainRuns(file, set, 5),
    },
  ];
});
