// Reads a model's data leniently, since it may be half typed.
import type { KeyPath } from "@morphogen/core";

export function entriesOf(data: unknown): [string, unknown][] {
  return typeof data === "object" && data !== null ? Object.entries(data) : [];
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((node, key) => entriesOf(node).find(([name]) => name === String(key))?.[1], data);
}

/** The name in a slot, which is given alone or as its `type`. */
export function slotName(data: unknown, path: KeyPath): string | undefined {
  const name = valueAt(data, [...path, "type"]) ?? valueAt(data, path);
  return typeof name === "string" ? name : undefined;
}
