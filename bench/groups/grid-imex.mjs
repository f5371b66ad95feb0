import { besideWorkload, inBench, morphogen, pythonPeer } from "../contenders.mjs";

export default [
  {
    title: "256² cells, 500 IMEX steps",
    ours: morphogen(inBench("models/grid-imex.yaml")),
    peers: [
      pythonPeer("grid_scipy.py", {
        name: "SciPy's cosine transform",
        modules: ["scipy"],
        marks: { "first mark": 1 / 2, goal: 2 },
      }),
    ],
    beside: besideWorkload("grid-imex"),
    tolerance: 1e-7,
  },
];
