import { inBench, morphogen, withinMemory } from "../contenders.mjs";

const model = inBench("models/torus-set-up.yaml");

export default [
  {
    title: "set-up of rbf-pu, where ten times the points may cost 13 times as much",
    ours: morphogen(model, { name: "12,000 points" }),
    peers: [morphogen(model, { name: "1,200 points", set: ["domain.points=1200"], marks: { mark: 1 / 13 } })],
  },
  {
    title: "choosing 15,000 of 45,000 points, which takes 5 to 70 minutes in Islas (2021)",
    ours: withinMemory(model, 1000, ["domain.points=45000", "discretisation.nodes=15000"]),
    peers: [],
  },
];
