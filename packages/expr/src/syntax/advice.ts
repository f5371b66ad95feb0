// What to write instead, for the habits of papers and of other languages.
import { BUILTIN_FUNCTIONS } from "./builtins.js";
import type { Token } from "./tokenise.js";

const CURES: readonly (readonly [characters: string, cure: string])[] = [
  ["=", "To compare, write ==. A formula is only the right-hand side of an equation."],
  ["|", "Write abs(u) for a magnitude, or the word or."],
  ["&", "Write the word and."],
  ["!", "Write the word not, or gamma(n + 1) for a factorial."],
  ["%", "Write 5% as 0.05, and a remainder as mod(a, b)."],
  ["?", "Write if(condition, a, b)."],
  [":", "To divide, write /. A new key needs a line of its own."],
  ["[]{}", "Use round brackets, and names without brackets for concentrations."],
  ["√", "Write sqrt(u)."],
  [
    ".",
    "Write a function by its name alone, such as sin(x). Initial values from a file are { file: name.csv }.",
  ],
  [
    '“”„‘’«»"',
    'Remove the quotes, or put plain ones (") round the whole formula. In the name of a region, write _ for a space.',
  ],
  ["'′∂", "A formula is only the right-hand side of an equation. Write a slope as diff(u, x)."],
  ["∇∆", "Give D∇²u as diffusion: D, and a flow as velocity."],
  ["\\$", "This is not LaTeX: write (a)/(b) for a fraction, and alpha or α for a letter."],
  [";", "Remove it, or use a comma between arguments."],
  ["#", "A comment needs a space before its #."],
  ["—", "Write - for a minus."],
  ["¼½¾⅓⅔", "Write a fraction as (1/2)."],
  ["°", "Angles are in radians: write 30*pi/180."],
  ["∞", "Use a large number."],
];

export function adviceOnCharacter(character: string): string {
  const cure = CURES.find(([characters]) => characters.includes(character))?.[1];
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return cure
    ? `A formula cannot hold "${character}". ${cure}`
    : `A formula cannot hold "${character}" (U+${code}). Use letters, digits, brackets and + - * / ^.`;
}

const isFunction = (token?: Token): boolean => token?.kind === "name" && BUILTIN_FUNCTIONS.has(token.text);

/** For two operands in a row, of which the second is `tokens[at]`. */
export function adviceOnMissingOperator(tokens: readonly Token[], at: number): string {
  const [before, found, next] = tokens.slice(at - 1);
  const touches = before.offset + before.text.length === found.offset;
  if (before.kind === "number") {
    if (found.kind === "number" || /^_\d/.test(found.text))
      return "Write a number in one piece, with no mark for thousands, as in 1000.5 or 1e3.";
    if (touches && /^d(\d|$)/i.test(found.text) && (found.text.length > 1 || /^[-+]$/.test(next.text)))
      return `Write an exponent with e, as in 1e-3. To multiply, write ${before.text}*${found.text}.`;
  }
  const raised = tokens[at - (before.kind === "superscript" ? 2 : tokens[at - 2]?.text === "^" ? 3 : 1)];
  if (raised !== before && isFunction(raised) && found.text === "(")
    return `Put the power after the brackets, as in ${raised.text}(u)^${before.text}.`;
  const missing = `An operator is missing between "${before.text}" and "${found.text}".`;
  const asCall = isFunction(before) ? ` For the function, write ${before.text}(${found.text}).` : "";
  const mayBeUnit = before.kind === "number" && found.kind === "name" && !touches;
  const mayBeOneName = before.kind === "name" && found.kind === "name" && !asCall;
  const remark = mayBeUnit
    ? " Numbers have no units here."
    : mayBeOneName
      ? ` As one name, such as a region's, it is ${before.text}_${found.text}.`
      : "";
  const product = `${before.text === ")" ? "(…)" : before.text}*${found.text === "(" ? "(…)" : found.text}`;
  return `${missing}${asCall} To multiply, write ${product}.${remark}`;
}

/** For a comma between two numbers. */
export function adviceOnComma(before: string, after: string): string {
  if (before.includes(".") || after.includes("."))
    return "Write a number with a decimal point and no mark for thousands. A list goes in brackets: [1, 2].";
  const thousands = /^[1-9]\d{0,2},\d{3}$/.test(`${before},${after}`)
    ? `, and thousands without a mark, as in ${before}${after}`
    : "";
  return `Write decimals with a point, as in ${before}.${after}${thousands}. A list goes in brackets: [${before}, ${after}].`;
}
