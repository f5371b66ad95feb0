import { isPair, isScalar, visit, type Document, type Scalar } from "yaml";

export interface Trap {
  readonly offset: number;
  readonly message: string;
}

function plainText(node: unknown): string | undefined {
  return isScalar(node) && node.type === "PLAIN" ? node.source : undefined;
}

function isUnclosed(node: unknown): node is Scalar {
  const text = plainText(node) ?? "";
  return text.split("(").length > text.split(")").length;
}

/** Finds text that YAML reads without complaint, but not as its writer meant: commas inside braces or brackets. */
export function findCommaTrap(document: Document): Trap | undefined {
  let trap: Trap | undefined;
  visit(document, {
    Collection(_, collection) {
      if (!collection.flow) return undefined;
      const items: readonly unknown[] = collection.items;
      for (let index = 0; index + 1 < items.length && !trap; index++) {
        const [item, following] = [items[index], items[index + 1]];
        const last = isPair(item) ? (item.value ?? item.key) : item;
        const next = isPair(following) ? following.key : following;
        const offset = (isScalar(last) && last.range?.[0]) || 0;
        const strayDigits =
          isPair(following) && following.value === null && /^\d/.test(plainText(next) ?? "");
        const goesOn = !isPair(following) || following.value === null || plainText(next)?.includes(")");
        if (isUnclosed(last) && goesOn) {
          const message = `YAML cuts the formula "${last.source}…" at its comma. Quote the formula, or give it its own line.`;
          trap = { offset, message };
        } else if (strayDigits && /\d$/.test(plainText(last) ?? "")) {
          trap = {
            offset,
            message: `Write decimals with a point, as in ${plainText(last)}.${plainText(next)}.`,
          };
        }
      }
      return trap ? visit.BREAK : undefined;
    },
  });
  return trap;
}
