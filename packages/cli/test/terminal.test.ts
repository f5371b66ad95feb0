import { expect, test } from "vitest";
import { terminalServices } from "../src/services/terminal.js";

/** A run that is resumed half way and then gains 1% a second. */
function watch(isTTY, seconds) {
  const written = [];
  let clock = 0;
  const services = terminalServices({ isTTY, columns: 70, write: (text) => written.push(text) }, () => clock);
  for (; clock <= 1000 * seconds; clock += 10) services.progress.update(0.5 + clock / 1e5, "t = 1");
  return { written, ...services };
}

test("a terminal gets a bar with the time left, which messages and the end wipe out", () => {
  const { written, logger, progress } = watch(true, 25);
  expect(written).toHaveLength(251);
  expect(written.at(-1)).toMatch(/█{18}░{6} {2}75% {2}t = 1 {2}25 s left$/);
  logger.warn("careful");
  progress.finish();
  expect(written.slice(251)).toEqual(["\r\u001b[K", "warning: careful\n"]);
});

test("anything else gets a few plain lines, and none from a short run", () => {
  expect(watch(false, 1).written).toEqual([]);
  const { written } = watch(false, 50);
  expect(written.length).toBeLessThan(15);
  for (const line of written) expect(line).toMatch(/^ *\d+% {2}t = 1 {2}\d+ s left\n$/);
  expect(written[0]).toMatch(/^ 52%/);
});
