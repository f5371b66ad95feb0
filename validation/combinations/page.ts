// docs/combinations.md, from what happened in each cell.
import { COLUMNS } from "./columns.js";

const INTRODUCTION = `# Combinations

Each cell here was run. \`npm run validate -- combinations\` runs them again and compares this page; with \`-u\` it writes it.

| mark | meaning |
| --- | --- |
| ✓ | It works. The error against an exact solution is below 10⁻³, or falls as it should when mesh and step are halved; the costly cubed sphere is held to a tighter bound on one mesh. An integrator approaches, at its order, what another gives. |
| R1, R2, … | It is refused for a [reason](#reasons) that lies in the method. |
| N1, N2, … | It could work, but is [not built](#not-built), and is refused. |

\`ecdf\` and \`spectral\` are stencils of \`grid\`. The columns from \`lumped\` to \`characteristics\` are options of \`fem\`, and
\`dg 2\` is \`nipg\` of order 2. Unless a row names its domain or needs walls, \`rbf-pu\` and \`cubed-sphere\` run on a sphere,
\`well-mixed\` without a domain, and the others on a square or an interval.`;

/** Leaves out what the table shows: the names of the row and the column, and the other columns to try. */
function general(message, row) {
  return message
    .replaceAll(`"${row.name.replaceAll("`", "")}"`, row.name.includes("`") ? "this choice" : "$&")
    .replace(/^The discretisation "[\w-]+"/, "It")
    .replace(/^"two-phase"/, "this choice")
    .replace(/the discretisation "[\w-]+":/, "it:")
    .replace(
      /cannot treat .*: (it has no space|it works on closed|that is not built)/,
      "cannot treat this: $1",
    )
    .replace(/ Try "[^.]*\.$/, " Try a column with a ✓.");
}

/** @param outcomes For each row, the message of each column's refusal, or `undefined` where it works. */
export function combinationsPage(tables, outcomes) {
  const [reasons, unbuilt] = [[], []];
  function mark(message) {
    if (message === undefined) return "✓";
    const [letter, list] = /not built/.test(message) ? ["N", unbuilt] : ["R", reasons];
    if (!list.includes(message)) list.push(message);
    return `${letter}${list.indexOf(message) + 1}`;
  }
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const sections = tables.map(({ title, rows }) =>
    [
      `## ${title}\n`,
      line(["", ...COLUMNS.map(({ heading }) => heading)]),
      line(["---", ...COLUMNS.map(() => ":-:")]),
      ...rows.map((row) => {
        const tidy = (message) => message && general(message, row);
        return line([row.name, ...outcomes.get(row).map(tidy).map(mark)]);
      }),
    ].join("\n"),
  );
  const list = (title, letter, messages) =>
    [
      `## ${title}\n`,
      ...messages.map((text, at) => `- **${letter}${at + 1}** ${text.replace(/^this/, "This")}`),
    ].join("\n");
  return `${[INTRODUCTION, ...sections, list("Reasons", "R", reasons), list("Not built", "N", unbuilt)].join("\n\n")}\n`;
}
