import { join } from "node:path";
import { COMMAND, execute, inBench, SCRATCH } from "../contenders.mjs";

const MODEL = inBench("../examples/reduced-model.yaml");

/** One study times its own training, its reduced run and the full model, so several contenders share each run. */
function contendersOn(cells) {
  let results;
  const study = () => {
    const changes = [`domain.cells=${cells}`, "study.validate=true", "output.formats=[]", "expect=null"];
    const args = [
      COMMAND,
      "run",
      MODEL,
      "--json",
      "--out",
      join(SCRATCH, "results"),
      ...changes.flatMap((change) => ["--set", change]),
    ];
    ({ results } = JSON.parse(execute(process.execPath, args).stdout));
    const error = Math.max(...Object.values(results.errors));
    if (!(error < 1e-3)) throw new Error(`The reduced model on ${cells}² cells is off by ${error}.`);
    return { seconds: results.seconds.online };
  };
  return {
    online: { name: `reduced, ${cells}² cells`, run: study },
    full: { name: "the full model", run: () => ({ seconds: results.seconds.full }), marks: { goal: 100 } },
    projection: { name: "projecting the operators", run: () => ({ seconds: results.seconds.projection }) },
    training: { name: "training, three runs", run: () => ({ seconds: results.seconds.training }) },
  };
}

const [large, small] = [contendersOn(256), contendersOn(64)];

export default [
  {
    title: "POD-DEIM of rank 20, 5,000 steps, within 1e-3",
    ours: large.online,
    peers: [large.full, large.projection, large.training, small.online],
  },
];
