import {
  bindSyntax,
  checkArity,
  FormulaError,
  isName,
  namesIn,
  parseSyntax,
  substitution,
  num,
} from "@morphogen/expr";
import type { CallSyntax, Expr, NameScope, Syntax } from "@morphogen/expr";
import { AXES, type Formula } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { checkFormulaSize, TOO_LARGE } from "./formula-size.js";

/** Where a formula stands, so that a fault in it can be placed. */
export interface Origin {
  readonly path: KeyPath;
  /** Set for a formula from a plugin, whose text is not in the model file. */
  readonly within?: string;
}

export type SpecialFunction = (call: CallSyntax, bind: (argument: Syntax) => Expr) => Expr;

/** `role` says what the name is, as in "a parameter". */
export type Entry = { readonly role: string; readonly value?: () => Expr; readonly call?: SpecialFunction };

const RESERVED: readonly string[] = [...AXES, "t"];
const MAXIMUM_DEPTH = 200;
/** Functions that call functions can expand exponentially. */
const MOST_EXPANDED_CHARACTERS = 2e6;

export function refuse(message: string, { path, within }: Origin, offset?: number): InputError {
  return within
    ? new InputError(`In ${within}: ${message}`, { path })
    : new InputError(message, { path, offset });
}

function placing<Result>(origin: Origin, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    // Long sums within long chains of definitions use up the stack before their size is known.
    if (error instanceof RangeError) throw refuse(`${TOO_LARGE}. Use fewer levels of definitions.`, origin);
    throw error instanceof FormulaError ? refuse(error.message, origin, error.offset) : error;
  }
}

/** Names and their meanings. Definitions are resolved on first use, so they may come in any order. */
export class Namespace {
  private readonly entries = new Map<string, Entry>();
  private readonly resolving: string[] = [];
  private expandedCharacters = 0;

  /** @param outer Consulted in order for the names that are not declared here. */
  constructor(private readonly outer: readonly Namespace[] = []) {}

  has(name: string): boolean {
    return this.entries.has(name);
  }

  lookUp(name: string): Entry | undefined {
    return this.outer.reduce<Entry | undefined>(
      (found, other) => found ?? other.lookUp(name),
      this.entries.get(name),
    );
  }

  set(name: string, entry: Entry): void {
    this.entries.set(name, entry);
  }

  /** Adds a name that a person chose, and so may be taken or unusable. */
  declare(name: string, entry: Entry, origin: Origin): void {
    if (RESERVED.includes(name))
      throw refuse(`"${name}" is reserved for the coordinates and the time. Choose another name.`, origin);
    if (!isName(name) || name === "__proto__") {
      throw refuse(
        `A formula could not use the name "${name}". Use letters, digits and _, with a letter first.`,
        origin,
      );
    }
    const rival = this.entries.get(name);
    if (rival) throw refuse(`"${name}" is both ${rival.role} and ${entry.role}. Rename one of them.`, origin);
    this.set(name, entry);
  }

  /** A value that is worked out once, on first use. */
  lazily(name: string, origin: Origin, work: () => Expr): () => Expr {
    let value: Expr | undefined;
    return () => (value ??= this.guardingCycles(name, origin, work));
  }

  /** Declares `name: formula` or `name(a, b): formula`, and returns a check to run once all names are known. */
  define(key: string, formula: Formula, origin: Origin): () => void {
    if (!key.includes("(")) {
      const value = this.lazily(key, origin, () => this.resolve(formula, origin));
      this.declare(key, { role: "a definition", value }, origin);
      return value;
    }
    const head = placing(origin, () => parseSyntax(key));
    const names =
      head.kind === "call" ? head.args.flatMap((arg) => (arg.kind === "name" ? [arg.name] : [])) : [];
    if (head.kind !== "call" || new Set(names).size !== head.args.length) {
      throw refuse(
        "Define a function with distinct plain names for its arguments, as in hill(s, k).",
        origin,
      );
    }
    const expand = (args: readonly Expr[]): Expr => {
      this.expandedCharacters += key.length + (typeof formula === "string" ? formula.length : 0);
      return this.guardingCycles(head.name, origin, () =>
        this.bind(formula, origin, new Map(names.map((name, i) => [name, args[i]]))),
      );
    };
    const call: SpecialFunction = (syntax, bind) => {
      checkArity(syntax, names.length);
      return expand(syntax.args.map(bind));
    };
    this.declare(head.name, { role: "a function", call }, origin);
    return () => expand(names.map((name) => ({ kind: "name", name })));
  }

  resolve(formula: Formula, origin: Origin, locals: ReadonlyMap<string, Expr> = new Map()): Expr {
    const resolved = this.bind(formula, origin, locals);
    return placing(origin, () => checkFormulaSize(resolved));
  }

  private bind(formula: Formula, origin: Origin, locals: ReadonlyMap<string, Expr>): Expr {
    if (typeof formula === "number") return num(formula);
    const scope = this.scopeWith(locals);
    return placing(origin, () => {
      if (typeof formula === "string") return bindSyntax(parseSyntax(formula), scope);
      if (typeof formula?.kind !== "string") throw new FormulaError("A formula must be text or a number.", 0);
      const unknown = [...namesIn(formula)].find((name) => !scope.value(name, 0));
      if (unknown !== undefined) throw new FormulaError(scope.unknown(unknown, "value", []), 0);
      return substitution((name) => scope.value(name, 0))(formula);
    });
  }

  private guardingCycles(name: string, origin: Origin, work: () => Expr): Expr {
    if (this.resolving.includes(name)) {
      const cycle = [...this.resolving.slice(this.resolving.indexOf(name)), name];
      throw refuse(`"${name}" is defined by itself: ${cycle.join(" → ")}.`, origin);
    }
    if (this.resolving.length >= MAXIMUM_DEPTH || this.expandedCharacters > MOST_EXPANDED_CHARACTERS) {
      throw refuse(
        `Writing out "${name}" makes too large a formula. Use fewer levels of definitions.`,
        origin,
      );
    }
    this.resolving.push(name);
    try {
      return work();
    } finally {
      this.resolving.pop();
    }
  }

  private names(member: "value" | "call"): string[] {
    const own = [...this.entries].filter(([, entry]) => entry[member]).map(([name]) => name);
    return [...own, ...this.outer.flatMap((other) => other.names(member))];
  }

  private scopeWith(locals: ReadonlyMap<string, Expr>): NameScope {
    return {
      value: (name, offset) => {
        const entry = this.lookUp(name);
        if (locals.has(name) || !entry) return locals.get(name);
        if (!entry.value)
          throw new FormulaError(`${name} is a function. Give it its arguments in brackets.`, offset);
        return entry.value();
      },
      call: (call, bind) => {
        const entry = locals.has(call.name) ? { role: "an argument" } : this.lookUp(call.name);
        if (!entry || entry.call) return entry?.call?.(call, bind);
        throw new FormulaError(
          `${call.name} is ${entry.role}, not a function. To multiply, write ${call.name}*(…).`,
          call.offset,
        );
      },
      unknown: (name, role, builtins) => {
        if (role === "function" && /^(heaviside|step)$/i.test(name))
          return `Unknown function "${name}". A comparison is 1 or 0, so write (u > 0).`;
        if (role === "function" && /^(laplacian|laplace|lap|del2|nabla|grad|div)$/i.test(name))
          return `Unknown function "${name}". Give D∇²u as diffusion: D, and a flow as velocity.`;
        if (role === "function" && /^(sum|total|average|avg)$/i.test(name))
          return `Unknown function "${name}". A report has integral(u) for an amount, and mean(u).`;
        if (role === "function")
          return `Unknown function "${name}".${didYouMean(name, [...builtins, ...this.names("call")])}`;
        if (name === "e") return 'Unknown name "e". For the exponential, write exp(…).';
        return `Unknown name "${name}".${didYouMean(name, [...locals.keys(), ...this.names("value"), ...builtins])}`;
      },
    };
  }
}
