import type { YAMLError } from "yaml";

const ADVICE: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BAD_INDENT: "Keys of one level must start in the same column, and each [ or { must be closed.",
  BLOCK_AS_IMPLICIT_KEY: "Check the indentation, and quote a value that holds a colon.",
  MULTILINE_IMPLICIT_KEY:
    "Write each line as key: value, with a space after the colon. A comment starts with #.",
  MISSING_CHAR: "Check that each key has its colon, and that quotes and brackets are closed.",
  BAD_DQ_ESCAPE: "Write a path with /, or in single quotes.",
  TAG_RESOLVE_FAILED: "Quote a value that starts with !.",
};

/** These would speak of the parser's own workings. */
const REWORDED: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: "The line --- starts a second document. Keep one model in a file.",
  RESOURCE_EXHAUSTION: "Lists and mappings are nested too deeply here.",
  NON_STRING_KEY: "A key must be a plain name. Quote a value that starts with [ or {.",
};

/** YAML gives a meaning of its own to some of the characters with which a formula may start. */
const MARKED_VALUE = /:\s+(- |[|>*]\S|\* |[[{][^#]*[\]}]\s*[-+*/^])/;

export function describeYamlFault({ code, message, pos: [offset] }: YAMLError, text: string): string {
  if (text.startsWith("{\\rtf")) return "This is rich text (RTF). Save the model as plain text.";
  if (/^\s*```/m.test(text)) return "Remove the lines of ``` that were copied along with the model.";
  if (Object.hasOwn(REWORDED, code)) return REWORDED[code];
  const line = text
    .slice(text.lastIndexOf("\n", offset) + 1)
    .split("\n", 1)[0]
    .slice(0, 1000);
  const mark = MARKED_VALUE.exec(line)?.[1];
  if (mark === "- ")
    return 'YAML takes "- " for an entry of a list. Write the minus without a space, or quote the formula.';
  if (mark)
    return `YAML has its own meaning for a value that starts with ${mark[0]}. Quote it; in a formula, use round brackets, and abs(u) for |u|.`;
  return `This is not valid YAML: ${message}. ${ADVICE[code] ?? ""}`.trim();
}
