import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { inBench, morphogen } from "../contenders.mjs";

/** The same run while other processes want every core. They end by themselves, should this one be killed. */
function onBusyMachine({ run, ...details }) {
  const spin = "for (const end = Date.now() + 60_000; Date.now() < end; );";
  return {
    ...details,
    run() {
      const others = Array.from({ length: availableParallelism() }, () =>
        spawn(process.execPath, ["-e", spin]),
      );
      try {
        return run();
      } finally {
        for (const other of others) other.kill();
      }
    },
  };
}

export default ["grid-explicit", "grid-imex"].map((workload) => {
  const model = inBench(`models/${workload}.yaml`);
  return {
    title: `${workload} on a machine whose cores are all taken. The mark allows for noise`,
    ours: onBusyMachine(morphogen(model, { name: "all threads" })),
    peers: [onBusyMachine(morphogen(model, { name: "one thread", threads: 1, marks: { mark: 0.9 } }))],
    tolerance: 0,
  };
});
