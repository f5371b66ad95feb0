import type { Expr } from "@morphogen/expr";

/** FNV-1a. It tells changed data from the original, and is no defence against forgery. */
export function hashBytes(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Depends only on the structure of the formula, and takes shared subtrees once. */
export function hashFormula(formula: Expr, known = new Map<Expr, string>()): string {
  if (formula.kind === "number") return String(formula.value);
  if (formula.kind === "name") return formula.name;
  let hash = known.get(formula);
  if (hash === undefined) {
    const head = formula.kind === "apply" ? formula.operation : formula.name;
    const text = `${head}(${formula.args.map((arg) => hashFormula(arg, known)).join()})`;
    known.set(formula, (hash = hashBytes(new TextEncoder().encode(text))));
  }
  return hash;
}
