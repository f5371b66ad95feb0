import { readFileSync } from "node:fs";

/** The code blocks of a page under docs/ that carry a file name, as in ```yaml title="model.yaml". */
export function filesIn(page) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
  return Object.fromEntries(
    [...text.matchAll(/^```\w+ title="(.+)"\n([^]*?)^```$/gm)].map(([, name, code]) => [name, code]),
  );
}
