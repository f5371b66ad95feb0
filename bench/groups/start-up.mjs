import { COMMAND, execute, inBench, morphogen, pythonPeer } from "../contenders.mjs";

const turing = inBench("../examples/turing.yaml");
const command = (...args) => ({
  name: `morphogen ${args[0]}`,
  run: () => execute(process.execPath, [COMMAND, ...args]),
});
const allowance = {
  name: "3 bare starts of Node + 0.15 s",
  run: () => ({ seconds: 3 * execute(process.execPath, ["-e", "0"]).seconds + 0.15 }),
  marks: { goal: 1 },
};

export default [
  { title: "help", ours: command("--help"), peers: [allowance] },
  { title: "checking a small model", ours: command("check", turing), peers: [allowance] },
  {
    title: "a first model with default choices, from command to picture",
    ours: morphogen(turing, { wholeCommand: true }),
    peers: [
      pythonPeer("grid_scipy.py", { name: "SciPy on grid-imex", modules: ["scipy"], marks: { goal: 1 } }),
    ],
    beside: [morphogen(turing, { name: "Morphogen, one thread", threads: 1, wholeCommand: true })],
  },
];
