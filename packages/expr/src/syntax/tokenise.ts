import { adviceOnCharacter } from "./advice.js";
import { FormulaError } from "./errors.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "superscript" | "end";
  /** In its plain spelling. */
  readonly text: string;
  readonly offset: number;
}

/** Recursion over a formula goes as deep as its longest sum, so this also protects the stack. */
const MAXIMUM_TOKENS = 2000;

const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/uy;
const PATTERNS: readonly (readonly [Token["kind"] | "space", RegExp])[] = [
  ["space", /[\s\p{Cf}]+/uy],
  ["number", /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[eE][-+−–‐‑]?\d+)?/y],
  ["superscript", /[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y],
  ["name", NAME],
  ["symbol", /\*\*|\.[*/^]|[<>=!~]=|&&|\|\||[-+*/^()<>,−–‐‑‒×·⋅∙∗÷⁄∕≤≥⩽⩾≠]/y],
];

/** Spellings from papers and from other languages that can mean only one thing. */
const PLAIN_SPELLING = new Map(
  Object.entries({
    "^": ["**", ".^"],
    "*": [".*", "×", "·", "⋅", "∙", "∗"],
    "/": ["./", "÷", "⁄", "∕"],
    "-": ["−", "–", "‐", "‑", "‒"],
    "<=": ["≤", "⩽"],
    ">=": ["≥", "⩾"],
    "!=": ["≠", "~="],
    and: ["&&"],
    or: ["||"],
  }).flatMap(([plain, others]) => others.map((other) => [other, plain] as const)),
);

const KEYWORDS: readonly string[] = ["and", "or", "not"];

/** Whether a formula can use this text as a name. */
export function isName(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.exec(text)?.[0] === text && !KEYWORDS.includes(text);
}

function plainToken(kind: Token["kind"], text: string, offset: number): Token {
  if (kind === "number") return { kind, text: text.replace(/[−–‐‑]/, "-"), offset };
  if (kind === "superscript") {
    const digits = [...text].map((digit) => SUPERSCRIPT_DIGITS.indexOf(digit)).filter((digit) => digit >= 0);
    return { kind, text: (text.startsWith("⁻") ? "-" : "") + digits.join(""), offset };
  }
  return { kind: KEYWORDS.includes(text) ? "symbol" : kind, text: PLAIN_SPELLING.get(text) ?? text, offset };
}

function matchAt(text: string, offset: number): readonly [Token["kind"] | "space", string] {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) return [kind, match[0]];
  }
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  throw new FormulaError(adviceOnCharacter(character), offset);
}

export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length;) {
    const [kind, matched] = matchAt(text, offset);
    if (kind !== "space") tokens.push(plainToken(kind, matched, offset));
    if (tokens.length > MAXIMUM_TOKENS) {
      throw new FormulaError(
        `This formula has more than ${MAXIMUM_TOKENS} parts. Name some of them under define.`,
        offset,
      );
    }
    offset += matched.length;
  }
  tokens.push({ kind: "end", text: "", offset: text.length });
  return tokens;
}
