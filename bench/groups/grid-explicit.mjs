import { besideWorkload, compiledPeer, inBench, morphogen } from "../contenders.mjs";

export default [
  {
    title: "256² cells, 20,000 Euler steps",
    ours: morphogen(inBench("models/grid-explicit.yaml")),
    peers: [
      compiledPeer("grid_explicit.c", { name: "a fused C loop", marks: { "first mark": 1 / 3, goal: 1 } }),
    ],
    beside: besideWorkload("grid-explicit"),
    tolerance: 1e-7,
  },
];
