import { inBench, runCommand } from "../contenders.mjs";

const model = inBench("models/growth.yaml");
const perStep = ({ stats }) => (1000 * stats.seconds) / stats.steps;
const memory = ({ megabytes }) => megabytes;
const costOf = (name, set, cost, marks) => ({
  name,
  marks,
  run: () => ({ seconds: cost(runCommand(model, { set })) }),
});

/** Each has a small and a large setting, the second with ten times the unknowns. */
const FAMILIES = {
  "a grid": [158, 500].map((cells) => [`domain.cells=[${cells}, ${cells}]`]),
  "a cube": [32, 69].map((cells) => [
    `domain={type: box, x: [0, 1], y: [0, 1], z: [0, 1], cells: [${cells}, ${cells}, ${cells}]}`,
  ]),
  "a disk": [0.02, 0.02 / Math.sqrt(10)].map((spacing) => [
    `domain={type: disk, radius: 1, spacing: ${spacing}}`,
  ]),
};

const inSize = Object.entries(FAMILIES).flatMap(([family, [small, large]]) =>
  [
    ["time for each step", "ms", perStep],
    ["memory", "MB", memory],
  ].map(([what, unit, cost]) => ({
    title: `${what} on ${family}: ten times the unknowns may cost 15 times as much`,
    unit,
    ours: costOf("ten times the unknowns", large, cost),
    peers: [costOf("the small run", small, cost, { goal: 1 / 15 })],
  })),
);

/** These have no goal. The exponent is the logarithm, to base 10, of the ratio of their times. */
const SUPERLINEAR = {
  "a dense eigenbasis": [
    "discretisation={type: grid, stencil: ecdf}",
    "time={end: 0.02, step: 1e-4, integrator: exponential-euler}",
  ],
  "a factorisation in every step": [
    "species.u.diffusion=1 + u^2",
    "time={end: 2e-3, step: 2e-4, integrator: linearly-implicit}",
  ],
};

const superlinear = Object.entries(SUPERLINEAR).map(([method, set]) => {
  const [small, large] = FAMILIES["a grid"];
  return {
    title: `time for each step with ${method}, which grows faster than the unknowns`,
    unit: "ms",
    ours: costOf("ten times the unknowns", [...large, ...set], perStep),
    peers: [costOf("the small run", [...small, ...set], perStep)],
  };
});

const steps = (count) => [`time={end: ${1e-5 * count}, step: 1e-5, integrator: imex-euler}`];

export default [
  ...inSize,
  ...superlinear,
  {
    title: "memory at ten times the steps, which should be the same",
    unit: "MB",
    ours: costOf("50,000 steps", steps(50_000), memory),
    peers: [costOf("5,000 steps", steps(5000), memory, { goal: 0.95 })],
  },
];
