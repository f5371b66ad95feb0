import { inBench, morphogen } from "../contenders.mjs";

const MODEL = inBench("models/work-precision.yaml");
const END = 0.08;
const MOST_STEPS = 50_000;
const FIXED = ["sbdf2", "etdrk4", "imex-rk4", "imex-euler", "exponential-euler", "adi"];

let reference;

function relativeError(contender) {
  reference ??= morphogen(MODEL, { set: ["time.tolerance=1e-10"] }).run().answer;
  try {
    return Math.abs(contender.run().answer / reference - 1);
  } catch {
    return Infinity;
  }
}

/** The cheapest of some settings that reaches the error, as a contender that is named after it. */
function cheapest(integrator, settings, target) {
  const contender = {
    name: integrator,
    missing() {
      for (const { set, label } of settings) {
        const candidate = morphogen(MODEL, { set: [`time.integrator=${integrator}`, set] });
        if (relativeError(candidate) > target) continue;
        Object.assign(contender, { name: `${integrator}, ${label}`, run: candidate.run });
        return undefined;
      }
      return `more than ${settings.at(-1).label}`;
    },
  };
  return contender;
}

const stepCounts = Array.from({ length: 20 }, (_, level) => 40 * 2 ** level).filter(
  (count) => count <= MOST_STEPS,
);
const fixedSteps = stepCounts.map((count) => ({ set: `time.step=${END / count}`, label: `${count} steps` }));
const tolerances = [2, 3, 4, 5, 6, 7, 8].map((digits) => ({
  set: `time.tolerance=1e-${digits}`,
  label: `tolerance 1e-${digits}`,
}));

export default [1e-2, 1e-5].map((target) => ({
  title: `the time to reach a relative error of ${target.toExponential()}`,
  ours: cheapest("auto", tolerances, target),
  // First-order methods are out of the race for five digits.
  peers: FIXED.slice(0, target < 1e-3 ? 3 : undefined).map((name) => cheapest(name, fixedSteps, target)),
}));
