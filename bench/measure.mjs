/**
 * @typedef {object} Contender
 * @property {string} name
 * @property {() => { seconds: number, answer?: number }} run Throws if it fails.
 * @property {() => string | undefined} [missing] Prepares it, and says what to install if it cannot run.
 * @property {Record<string, number>} [marks] For a peer: the speeds that we aim for against it, by name.
 *
 * @typedef {object} Comparison A group's default export is a list of these.
 * @property {string} title
 * @property {Contender} ours
 * @property {Contender[]} peers
 * @property {Contender[]} [beside] Other runs of ours, each shown against the first peer. They check their own answers.
 * @property {string} [unit] Of what a run returns as `seconds`, if that is another cost.
 * @property {number} [tolerance] How far a peer's answer may be from ours. Without it, answers are not compared.
 */

const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

function isPresent(contender) {
  const missing = contender.missing?.();
  if (missing) console.log(`  ${contender.name} is left out: it needs ${missing}.`);
  return !missing;
}

/** Rounded down, so never in our favour. */
function describeSpeed(speed, marks = {}) {
  const verdicts = Object.entries(marks).map(
    ([name, mark]) => `${name} ${mark.toFixed(2)} ${speed >= mark ? "met" : "MISSED"}`,
  );
  return [`speed ${(Math.floor(100 * speed) / 100).toFixed(2)}`, ...verdicts].join(", ");
}

/** Contenders take turns, so that a change in the machine's load falls on all alike. */
function race(contenders, repeats, tolerance, compared) {
  const times = contenders.map(() => []);
  for (let round = 0; round < repeats; round++) {
    const results = contenders.map((contender) => contender.run());
    results.forEach(({ seconds, answer }, index) => {
      if (
        tolerance !== undefined &&
        index < compared &&
        !(Math.abs(answer - results[0].answer) <= tolerance)
      ) {
        throw new Error(
          `${contenders[index].name} found ${answer}, but ${contenders[0].name} found ${results[0].answer}.`,
        );
      }
      times[index].push(seconds);
    });
  }
  return times.map(median);
}

/** Returns false if a run failed or gave a wrong answer. Times are too noisy to fail on. */
export function runComparison(group, { title, ours, peers, beside = [], unit = "s", tolerance }, repeats) {
  console.log(`\n${group}: ${title}`);
  try {
    if (!isPresent(ours)) return true;
    const compared = [ours, ...peers.filter(isPresent)];
    const contenders = [...compared, ...beside];
    const times = race(contenders, repeats, tolerance, compared.length);
    contenders.forEach(({ name, marks }, index) => {
      const ratio = index < compared.length ? times[index] / times[0] : times[1] / times[index];
      const speed = index > 0 && compared.length > 1 ? `   ${describeSpeed(ratio, marks)}` : "";
      console.log(`  ${name.padEnd(30)}${times[index].toFixed(3).padStart(8)} ${unit}${speed}`);
    });
    return true;
  } catch (error) {
    console.log(`  FAILED: ${error.message}`);
    return false;
  }
}
