import { InputError, type KeyPath } from "../errors.js";

export type Changes = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(data: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (node, key) =>
      typeof node === "object" && node !== null && Object.hasOwn(node, key)
        ? Reflect.get(node, key)
        : undefined,
    data,
  );
}

/** A copy of `data` with one value replaced, or removed if it is `null`. */
export function withValue(data: unknown, path: KeyPath, value: unknown): unknown {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  if (Array.isArray(data)) {
    const index = Number(key);
    if (!(Number.isInteger(index) && index >= 0 && index < data.length)) {
      throw new InputError(
        `Cannot set entry "${key}" of a list whose entries are numbered 0 to ${data.length - 1}.`,
      );
    }
    return data.with(index, withValue(data[index], rest, value));
  }
  // A slot that is given by name alone is short for { type: name }.
  const record = isRecord(data) ? data : typeof data === "string" ? { type: data } : {};
  if (value === null && rest.length === 0) {
    return Object.fromEntries(Object.entries(record).filter(([other]) => other !== String(key)));
  }
  if (value === null && valueAt(record, [key]) === undefined) return data;
  return { ...record, [key]: withValue(valueAt(record, [key]), rest, value) };
}

/** Reads `species.u.diffusion` or `domain.cells[0]`. */
export function parseKeyPath(text: string): KeyPath {
  return text.replace(/\[(\d+)\]/g, ".$1").split(".");
}

export function applyChanges(data: unknown, changes: Changes): unknown {
  return Object.entries(changes).reduce(
    (changed, [key, value]) => withValue(changed, parseKeyPath(key), value),
    data,
  );
}
