import type { Snapshot } from "../contracts/index.js";

function prefixed<Value>(prefix: string, record: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [prefix + key, value]));
}

function unprefixed<Value>(prefix: string, record: Readonly<Record<string, Value>>): Record<string, Value> {
  const own = Object.entries(record).filter(([key]) => key.startsWith(prefix));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(prefix.length), value]));
}

/** One snapshot from several, each under its own name. */
export function joinSnapshots(parts: Readonly<Record<string, Snapshot | undefined>>): Snapshot {
  const joined = { numbers: {}, vectors: {} };
  for (const [name, part] of Object.entries(parts)) {
    Object.assign(joined.numbers, prefixed(`${name}.`, part?.numbers ?? {}));
    Object.assign(joined.vectors, prefixed(`${name}.`, part?.vectors ?? {}));
  }
  return joined;
}

export function snapshotPart({ numbers, vectors }: Snapshot, name: string): Snapshot {
  return { numbers: unprefixed(`${name}.`, numbers), vectors: unprefixed(`${name}.`, vectors) };
}
