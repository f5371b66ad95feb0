import { apply, type Expr, num, sym } from "@morphogen/expr";
import { OPERATORS } from "./operators.js";
import type { XmlElement } from "./xml.js";

const CONSTANTS = new Map(
  Object.entries({
    pi: Math.PI,
    exponentiale: Math.E,
    true: 1,
    false: 0,
    infinity: Infinity,
    notanumber: NaN,
  }),
);

/** The value that SBML level 3 fixes. */
const AVOGADRO = 6.02214179e23;

export interface MathScope {
  /** What an identifier stands for. It refuses, at `element`, one that it does not know. */
  symbol(id: string, element: XmlElement): Expr;
  /** The function definitions that may be called, by identifier. */
  readonly functions: ReadonlyMap<string, XmlElement>;
}

/** Functions that call functions can expand exponentially. */
const MOST_CALLS = 10_000;

/** The scope of one formula, with a count of the calls that have been written out in it. */
interface Reading extends MathScope {
  readonly tally: { calls: number };
}

function readNumber(element: XmlElement): number {
  const [first = "", second = ""] = element.texts;
  const type = element.attributes.get("type");
  if ((element.number("base") ?? 10) !== 10)
    element.refuse("Numbers in a base other than 10 are not supported.");
  if (type === "rational") return element.parseNumber(first) / element.parseNumber(second);
  return element.parseNumber(type === "e-notation" ? `${first}e${second}` : element.texts.join(" "));
}

function readSymbol(element: XmlElement): Expr {
  const name = element.required("definitionURL").split("/").at(-1);
  if (name === "time") return sym("t");
  if (name === "avogadro") return num(AVOGADRO);
  return element.refuse(`The SBML symbol "${name}" is not supported. Write the model without it.`);
}

function readPiecewise(element: XmlElement, scope: Reading): Expr {
  const otherwise = element.child("otherwise");
  return element.children
    .filter((child) => child !== otherwise)
    .reduceRight(
      (rest, piece) => {
        if (piece.tag !== "piece" || piece.children.length !== 2)
          piece.refuse("Expected a <piece> with a value and a condition.");
        const [value, condition] = piece.children.map((child) => readNode(child, scope));
        return apply("if", condition, value, rest);
      },
      // Where no piece applies the value is undefined, so the run must fail there and not go on with a guess.
      otherwise ? readContent(otherwise, scope) : num(NaN),
    );
}

function readCall(head: XmlElement, args: readonly Expr[], scope: Reading): Expr {
  const id = head.texts.join("");
  const math = scope.functions.get(id)?.child("math");
  const lambda = (math?.child("semantics") ?? math)?.child("lambda");
  if (!lambda) return head.refuse(`The function "${id}" has no definition, or calls itself.`);
  const names = lambda.children
    .filter(({ tag }) => tag === "bvar")
    .map((variable) => variable.child("ci")?.texts.join(""));
  if (names.length !== args.length)
    head.refuse(`The function "${id}" takes ${names.length} arguments, not ${args.length}.`);
  if (++scope.tally.calls > MOST_CALLS)
    head.refuse(
      `Written out, a formula would call functions more than ${MOST_CALLS} times. Nest them less deeply.`,
    );
  return readNode(
    lambda.children.find(({ tag }) => tag !== "bvar") ?? lambda.refuse("This function has no body."),
    {
      tally: scope.tally,
      functions: new Map([...scope.functions].filter(([other]) => other !== id)),
      symbol: (name, element) =>
        args[names.indexOf(name)] ?? element.refuse(`"${name}" is not an argument of "${id}".`),
    },
  );
}

function readApplication(element: XmlElement, scope: Reading): Expr {
  const head = element.children.at(0) ?? element.refuse("<apply> is empty.");
  if (head.tag === "csymbol") readSymbol(head);
  const qualifier = element.child("degree") ?? element.child("logbase");
  const args = element.children
    .slice(1)
    .filter((child) => child !== qualifier)
    .map((child) => readNode(child, scope));
  if (head.tag === "ci") return readCall(head, args, scope);
  const operator =
    OPERATORS.get(head.tag) ?? head.refuse(`The MathML operator <${head.tag}> is not part of SBML.`);
  if (args.length < operator.arity[0] || args.length > operator.arity[1]) {
    head.refuse(`<${head.tag}> cannot take ${args.length} arguments.`);
  }
  return operator.build(args, qualifier && readContent(qualifier, scope));
}

function readNode(element: XmlElement, scope: Reading): Expr {
  switch (element.tag) {
    case "cn":
      return num(readNumber(element));
    case "ci":
      return scope.symbol(element.texts.join(""), element);
    case "csymbol":
      return readSymbol(element);
    case "apply":
      return readApplication(element, scope);
    case "piecewise":
      return readPiecewise(element, scope);
    case "semantics":
      return readNode(element.children.at(0) ?? element.refuse("<semantics> is empty."), scope);
    default:
      return num(
        CONSTANTS.get(element.tag) ??
          element.refuse(`The MathML element <${element.tag}> cannot stand here.`),
      );
  }
}

function readContent(element: XmlElement, scope: Reading): Expr {
  if (element.children.length !== 1) element.refuse(`<${element.tag}> must hold exactly one formula.`);
  return readNode(element.children[0], scope);
}

/** Reads the `<math>` of an SBML element. Calls of function definitions are written out. */
export function readMath(owner: XmlElement, scope: MathScope): Expr {
  return readContent(owner.child("math") ?? owner.refuse(`This <${owner.tag}> has no <math>.`), {
    ...scope,
    tally: { calls: 0 },
  });
}
