import { inBench, morphogen } from "../contenders.mjs";

// Explicit steps spend the largest share of their time in the rates. The mark allows for noise.
const model = inBench("models/grid-explicit.yaml");
const peers = [morphogen(model, { name: "the built-in kinetics", marks: { mark: 0.9 } })];

export default [
  {
    title: "rates from a plugin",
    ours: morphogen(model, {
      name: "a plugin's kinetics",
      set: ["plugins=[./own-kinetics.mjs]", "kinetics.type=own-schnakenberg"],
    }),
    peers,
    tolerance: 1e-9,
  },
  {
    title: "rates in the model file",
    ours: morphogen(inBench("models/own-reaction.yaml"), { name: "reaction formulas" }),
    peers,
    tolerance: 1e-9,
  },
];
