import { inBench, morphogen } from "../contenders.mjs";

const front = inBench("models/front.yaml");

/** The time of the later steps alone: a long run less a run of two steps. */
function stepping({ columns, rows, step, steps, set }, more) {
  const [long, short] = [steps + 2, 2].map((count) =>
    morphogen(inBench("models/tissue.yaml"), {
      set: [
        `parameters={columns: ${columns}, rows: ${rows}}`,
        `time.step=${step}`,
        `time.end=${count * step}`,
        ...set,
      ],
    }),
  );
  const run = () => {
    const { seconds, answer } = long.run();
    return { seconds: seconds - short.run().seconds, answer };
  };
  return { name: `${columns * rows} cells`, run, ...more };
}

function tissue(title, settings) {
  return {
    title: `a tissue, ${title}: ten times the cells cost at most 15 times as much per step`,
    ours: stepping({ ...settings, columns: 10, rows: 10 }),
    peers: [stepping({ ...settings, columns: 2, rows: 5 }, { marks: { mark: 1 / 15 } })],
    tolerance: 1e-3,
  };
}

export default [
  {
    title: "a thin front to an error of 2.5e-3: an adaptive mesh against uniform refinement",
    ours: morphogen(front, { name: "adaptive", set: ["adapt={relative: 0.8, times: 1, checks: 5}"] }),
    peers: [morphogen(front, { name: "uniform, 512² cells", set: ["domain.refine=5"], marks: { mark: 1 } })],
  },
  tissue("400 steps of sbdf2", { step: 0.02, steps: 400, set: ["time.integrator=sbdf2"] }),
  tissue("30 linearly implicit steps", { step: 0.5, steps: 30, set: [] }),
];
