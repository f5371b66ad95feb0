// npm run bench [-- GROUP...] [-- --repeats N]. Each file in groups/ is a group; see measure.mjs for its shape.
import { mkdirSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { SCRATCH } from "./contenders.mjs";
import { runComparison } from "./measure.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: "string", default: "3" } },
});
const groups = readdirSync(new URL("groups", import.meta.url)).map((file) => basename(file, ".mjs"));
const repeats = Number(values.repeats);
if (positionals.some((name) => !groups.includes(name)) || !(Number.isInteger(repeats) && repeats > 0)) {
  console.error(`Usage: npm run bench -- [--repeats N] [${groups.join("] [")}]`);
  process.exit(2);
}

mkdirSync(SCRATCH, { recursive: true });
console.log(
  `Seconds are medians of ${repeats}. A speed is the peer's time over ours, so above 1 we are faster.`,
);
for (const name of positionals.length > 0 ? positionals : groups) {
  const { default: comparisons } = await import(`./groups/${name}.mjs`);
  for (const comparison of comparisons) if (!runComparison(name, comparison, repeats)) process.exitCode = 1;
}
