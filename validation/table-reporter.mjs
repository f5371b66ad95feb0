// Prints the table of expected against obtained. With UPDATE_DOCS=1 it also rewrites, in docs/validation.md, the
// section of each file that was run whole.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

const PAGE = new URL("../docs/validation.md", import.meta.url);
const HEADER = [
  "| check | values | the one nearest to its limit | expected | obtained |",
  "| --- | --- | --- | --- | --- |",
];

const cell = (text) => String(text).replace(/[|*_<\\]/g, "\\$&");

function rowOf(test) {
  const { comparisons = [] } = test.meta();
  const isMet = test.result().state === "passed";
  const check = `${isMet ? "" : "**Missed:** "}${cell(test.fullName.replaceAll(" > ", ": "))}`;
  if (comparisons.length === 0) return `| ${check} | | | holds | ${isMet ? "holds" : "fails"} |`;
  const { what, expected, obtained } = comparisons.reduce((worst, one) =>
    one.strain > worst.strain ? one : worst,
  );
  return `| ${[check, comparisons.length, cell(what), expected, obtained].join(" | ")} |`;
}

export default class TableReporter {
  tables = [];

  onTestModuleEnd(module) {
    const name = basename(module.moduleId, ".validate.ts");
    const tests = [...module.children.allTests()];
    const finished = tests.filter((test) => ["passed", "failed"].includes(test.result().state));
    const page = readFileSync(PAGE, "utf8");
    const section = new RegExp(`(<!-- ${name} -->\\n\\n)(?:\\|.*\\n)*`);
    if (!section.test(page) || finished.length === 0) return;
    const table = `${[...HEADER, ...finished.map(rowOf)].join("\n")}\n`;
    this.tables.push(`${name}\n${table}`);
    if (process.env.UPDATE_DOCS && finished.length === tests.length)
      writeFileSync(
        PAGE,
        page.replace(section, (_, mark) => mark + table),
      );
  }

  onTestRunEnd() {
    console.log(`\n${this.tables.join("\n")}`);
  }
}
