import { inBench, withinMemory } from "../contenders.mjs";

export default [
  {
    title: "linear elements with a million unknowns, three IMEX steps, in under 2 GB",
    ours: withinMemory(inBench("models/large-3d.yaml"), 2000),
    peers: [],
  },
];
