// Text that YAML reads without complaint, but not as its writer meant.
import {
  isMap,
  isPair,
  isScalar,
  isSeq,
  visit,
  type Document,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";

export interface Trap {
  readonly offset: number;
  readonly message: string;
}

function plainText(node: unknown): string | undefined {
  return isScalar(node) && node.type === "PLAIN" ? node.source : undefined;
}

const startOf = (node: unknown): number => (isScalar(node) && node.range?.[0]) || 0;

function isUnclosed(node: unknown): node is Scalar {
  const text = plainText(node) ?? "";
  return text.split("(").length > text.split(")").length;
}

/** Between braces or brackets, any comma ends a value. */
function cutAtComma({ items }: YAMLMap | YAMLSeq): Trap | undefined {
  for (let index = 0; index + 1 < items.length; index++) {
    const [item, following] = [items[index], items[index + 1]];
    const last = isPair(item) ? (item.value ?? item.key) : item;
    const next = isPair(following) ? following.key : following;
    const offset = startOf(last);
    const strayDigits = isPair(following) && following.value === null && /^\d/.test(plainText(next) ?? "");
    const goesOn = !isPair(following) || following.value === null || plainText(next)?.includes(")");
    if (isUnclosed(last) && goesOn) {
      const message = `YAML cuts the formula "${last.source}…" at its comma. Quote the formula, or give it its own line.`;
      return { offset, message };
    }
    if (strayDigits && /\d$/.test(plainText(last) ?? ""))
      return { offset, message: `Write decimals with a point, as in ${plainText(last)}.${plainText(next)}.` };
  }
  return undefined;
}

/** In `[0,5, 1]` one comma has no space after it and the other has; in `[0,05]` a number starts with 0. */
function decimalCommaIn({ items }: YAMLSeq, text: string): Trap | undefined {
  const gaps = items.slice(1).map((item, index) => {
    const before = items[index];
    return isScalar(before) && isScalar(item) ? text.slice(before.range?.[1], startOf(item)) : "";
  });
  const isSpaced = gaps.some((gap) => /^ *, +$/.test(gap));
  for (const [index, gap] of gaps.entries()) {
    const [whole = "", fraction = ""] = [plainText(items[index]), plainText(items[index + 1])];
    if (gap !== "," || !/^[-+−]?\d+$/.test(whole) || !/^\d+(e[-+]?\d+)?$/i.test(fraction)) continue;
    if (!/^0\d/.test(fraction) && !(isSpaced && gaps[index - 1] !== "," && gaps[index + 1] !== ",")) continue;
    return {
      offset: startOf(items[index]),
      message: `${whole},${fraction} could be one number or two. Write decimals with a point, as in ${whole}.${fraction}, or put a space after the comma.`,
    };
  }
  return undefined;
}

/** The parser's own search for repeated keys takes the square of their number. */
function faultyKey({ items }: YAMLMap): Trap | undefined {
  const seen = new Set<string>();
  for (const { key, value } of items) {
    const [name, offset] = [String(isScalar(key) ? key.value : ""), startOf(key)];
    if (name.startsWith("//")) return { offset, message: "A comment starts with #, and JSON has none." };
    if (value === null && /^[^\s:]+:\S|=/.test(plainText(key) ?? ""))
      return { offset, message: `Write "${name}" as key: value, with a space after the colon.` };
    if (seen.has(name) && name !== "<<")
      return {
        offset,
        message: `The key "${name}" is given twice, but must be unique. Join the two, or remove one.`,
      };
    seen.add(name);
  }
  return undefined;
}

export function findTrap(document: Document, text: string): Trap | undefined {
  let trap: Trap | undefined;
  visit(document, {
    Collection(_, collection) {
      if (collection.flow)
        trap = cutAtComma(collection) ?? (isSeq(collection) ? decimalCommaIn(collection, text) : undefined);
      if (isMap(collection)) trap ??= faultyKey(collection);
      return trap ? visit.BREAK : undefined;
    },
  });
  return trap;
}
