import { inBench, morphogen } from "../contenders.mjs";

const model = inBench("../examples/dib-worms.yaml");
const set = [
  "domain.x=[0, 100]",
  "domain.y=[0, 100]",
  "domain.cells=251",
  "time.end=5",
  "output.formats=[]",
  "expect=null",
];

export default [
  {
    title: "IMEX Euler on the ecdf grid of 250² nodes, where D'Autilia (2019) finds a ratio of 2.9",
    ours: morphogen(model, { name: "Sylvester solves", set }),
    peers: [
      morphogen(model, {
        name: "sparse factors",
        set: [...set, "discretisation.transforms=never"],
        marks: { mark: 1 },
      }),
    ],
  },
];
