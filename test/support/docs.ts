import { readdirSync, readFileSync } from "node:fs";

export const PAGES = readdirSync(new URL("../../docs", import.meta.url)).filter((name) =>
  name.endsWith(".md"),
);

export const textOf = (page) => readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");

/** The code blocks of a page under docs/ that carry a file name, as in ```yaml title="model.yaml". */
export function filesIn(page) {
  return Object.fromEntries(
    [...textOf(page).matchAll(/^```\w+ title="(.+)"\n([^]*?)^```$/gm)].map(([, name, code]) => [name, code]),
  );
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(page) {
  return [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );
}
