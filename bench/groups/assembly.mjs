import { inBench, pythonPeer, runCommand } from "../contenders.mjs";

const assembly = (name, threads) => ({
  name,
  run: () => runCommand(inBench("models/assembly.yaml"), { threads }).results,
});

export default [
  {
    title: "the stiffness matrix of six million tetrahedra, with its pattern",
    ours: assembly("Morphogen"),
    peers: [
      pythonPeer("assembly_numpy.py", {
        name: "vectorised NumPy",
        modules: ["scipy"],
        args: ["100"],
        marks: { goal: 4 },
      }),
    ],
    beside: [assembly("Morphogen, one thread", 1)],
    tolerance: 1e-5,
  },
];
