import { inBench, morphogen } from "../contenders.mjs";

const model = inBench("models/mixture.yaml");
const onLine = (cells, more) =>
  morphogen(model, {
    name: `${cells} cells`,
    set: [`domain={type: box, x: [0, 1], cells: ${cells}}`, "define.wave=0.2*cos(pi*x)", "time.end=0.02"],
    ...more,
  });

export default [
  { title: "three gases on 128² cells, 10 implicit steps", ours: morphogen(model), peers: [] },
  {
    title: "three gases on a line, 20 implicit steps: ten times the cells cost at most 15 times as much",
    ours: onLine(50_000),
    peers: [onLine(5000, { marks: { mark: 1 / 15 } })],
    tolerance: 1e-6,
  },
];
