import type { Operation } from "../tree.js";
import { adviceOnComma, adviceOnMissingOperator } from "./advice.js";
import { FormulaError } from "./errors.js";
import { tokenise, type Token } from "./tokenise.js";

/** A formula as written, before its names mean anything. */
export type Syntax = { readonly offset: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Syntax[] }
  | { readonly kind: "operator"; readonly operation: Operation; readonly args: readonly Syntax[] }
);

const MAXIMUM_NESTING = 100;
const COMPARISONS: readonly Operation[] = ["<", "<=", ">", ">=", "==", "!="];

function operator(operation: Operation, ...args: Syntax[]): Syntax {
  return { kind: "operator", operation, args, offset: args[0].offset };
}

/** Recursive descent, with one method for each level of precedence from the loosest down. */
class Parser {
  private position = 0;
  private nesting = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Syntax {
    if (this.token.kind === "end") throw new FormulaError("The formula is empty.", 0);
    const syntax = this.disjunction();
    if (this.position < this.tokens.length - 1) throw this.unexpected();
    return syntax;
  }

  private get token(): Token {
    return this.tokens[this.position];
  }

  private take<Text extends string>(...symbols: readonly Text[]): Text | undefined {
    const found = symbols.find((symbol) => this.token.kind === "symbol" && this.token.text === symbol);
    if (found) this.position++;
    return found;
  }

  private leftToRight(operations: readonly Operation[], operand: () => Syntax): Syntax {
    let left = operand();
    for (let found = this.take(...operations); found; found = this.take(...operations)) {
      left = operator(found, left, operand());
    }
    return left;
  }

  private nested(parse: () => Syntax): Syntax {
    if (++this.nesting > MAXIMUM_NESTING) {
      const message = `This formula is nested more than ${MAXIMUM_NESTING} deep. Name parts of it under define.`;
      throw new FormulaError(message, this.token.offset);
    }
    const syntax = parse();
    this.nesting--;
    return syntax;
  }

  private disjunction(): Syntax {
    return this.nested(() =>
      this.leftToRight(["or"], () => this.leftToRight(["and"], () => this.negation())),
    );
  }

  private negation(): Syntax {
    if (!this.take("not")) return this.comparison();
    const operand = this.nested(() => this.negation());
    return operator("not", operand);
  }

  /** `a < x < b` means what it does on paper. */
  private comparison(): Syntax {
    let left = this.sum();
    let chain: Syntax | undefined;
    for (let found = this.take(...COMPARISONS); found; found = this.take(...COMPARISONS)) {
      const right = this.sum();
      const link = operator(found, left, right);
      chain = chain ? operator("and", chain, link) : link;
      left = right;
    }
    return chain ?? left;
  }

  private sum(): Syntax {
    return this.leftToRight(["+", "-"], () => this.leftToRight(["*", "/"], () => this.signed()));
  }

  private signed(): Syntax {
    const sign = this.take("-", "+");
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return sign === "-" ? operator("negate", operand) : operand;
  }

  private power(): Syntax {
    const base = this.atom();
    const { kind, text, offset } = this.token;
    if (kind === "superscript") {
      this.position++;
      return operator("^", base, { kind: "number", value: Number(text), offset });
    }
    if (!this.take("^")) return base;
    const exponent = this.nested(() => this.signed());
    return operator("^", base, exponent);
  }

  private atom(): Syntax {
    const { kind, text, offset } = this.token;
    if (this.take("(")) {
      const inner = this.disjunction();
      this.close(offset);
      return inner;
    }
    if (kind !== "number" && kind !== "name") {
      if (text === ">" && this.tokens[this.position - 1]?.text === "-")
        throw new FormulaError(
          "A formula is a rate, such as -k*u. For arrows, use the kinetics network.",
          offset,
        );
      const found = kind === "end" ? "the formula ends" : `there is "${text}"`;
      throw new FormulaError(`Expected a number, a name or "(", but ${found}.`, offset);
    }
    this.position++;
    if (kind === "number") {
      if (!Number.isFinite(Number(text))) throw new FormulaError(`The number ${text} is too large.`, offset);
      return { kind, value: Number(text), offset };
    }
    const opening = this.token.offset;
    if (!this.take("(")) return { kind, name: text, offset };
    const args: Syntax[] = [];
    if (!this.take(")")) {
      do args.push(this.disjunction());
      while (this.take(","));
      this.close(opening);
    }
    return { kind: "call", name: text, args, offset };
  }

  private close(opening: number): void {
    if (this.take(")")) return;
    throw this.token.kind === "end"
      ? new FormulaError('This "(" is never closed.', opening)
      : this.unexpected();
  }

  private unexpected(): FormulaError {
    const { kind, text, offset } = this.token;
    const before = this.tokens[this.position - 1];
    if (kind === "name" || kind === "number" || text === "(")
      return new FormulaError(adviceOnMissingOperator(this.tokens, this.position), offset);
    const after = this.tokens[this.position + 1];
    if (text === "," && before.kind === "number" && after.kind === "number")
      return new FormulaError(adviceOnComma(before.text, after.text), offset);
    return new FormulaError(
      text === ")" ? 'This ")" closes nothing.' : `Did not expect "${text}" here.`,
      offset,
    );
  }
}

export function parseSyntax(text: string): Syntax {
  return new Parser(tokenise(text)).whole();
}
