// A stored snapshot: a line "morphogen KIND FORMAT", a line of JSON, the doubles that it lists (little-endian), a hash.
import * as z from "zod";
import type { Snapshot } from "./contracts/index.js";
import type { InputError } from "./errors.js";
import { hashBytes } from "./hash.js";

const HASH_LENGTH = 8;
const NEWLINE = 10;
const MOST_DIFFERENCES = 6;

export interface ArchiveKind {
  /** As it stands in the first line, and in messages. */
  readonly name: string;
  readonly format: number;
}

interface Listing {
  readonly numbers: readonly string[];
  readonly vectors: readonly (readonly [string, number])[];
}

export function encodeArchive(
  kind: ArchiveKind,
  { snapshot, ...rest }: { readonly snapshot: Snapshot },
): Uint8Array {
  const vectors = Object.entries(snapshot.vectors);
  const listing: Listing = {
    numbers: Object.keys(snapshot.numbers),
    vectors: vectors.map(([name, { length }]) => [name, length]),
  };
  const encoder = new TextEncoder();
  const arrays = [Float64Array.from(Object.values(snapshot.numbers)), ...vectors.map(([, values]) => values)];
  const parts = [
    encoder.encode(`morphogen ${kind.name} ${kind.format}\n${JSON.stringify({ ...rest, ...listing })}\n`),
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, HASH_LENGTH));
  const end = parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  bytes.set(encoder.encode(hashBytes(bytes.subarray(0, end))), end);
  return bytes;
}

const listingSchema = z.looseObject({
  numbers: z.array(z.string()),
  vectors: z.array(z.tuple([z.string(), z.number().int().min(0)])),
});

function parseListing(text: string): Listing | undefined {
  try {
    return listingSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Returns what was encoded. `refusal` makes the error for a file that is damaged or too new. */
export function decodeArchive(
  kind: ArchiveKind,
  bytes: Uint8Array,
  refusal: (reason: string) => InputError,
): { readonly snapshot: Snapshot } {
  const text = (from: number, to?: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  const mark = `morphogen ${kind.name} `;
  const headerStart = bytes.indexOf(NEWLINE) + 1;
  const format = text(0, headerStart).startsWith(mark) ? Number(text(mark.length, headerStart)) : NaN;
  if (format > kind.format)
    throw refusal(`This ${kind.name} has format ${format}, which needs a newer Morphogen.`);
  if (format !== kind.format || text(-HASH_LENGTH) !== hashBytes(bytes.subarray(0, -HASH_LENGTH))) {
    throw refusal(`This ${kind.name} is damaged, or is another kind of file.`);
  }

  let at = bytes.indexOf(NEWLINE, headerStart) + 1;
  const listing = parseListing(text(headerStart, at));
  if (!listing) throw refusal(`This ${kind.name} is damaged.`);
  const { numbers, vectors, ...rest } = listing;
  const take = (length: number): Float64Array => {
    if (at + 8 * length > bytes.length) throw refusal(`This ${kind.name} is damaged.`);
    const values = new Float64Array(length);
    new Uint8Array(values.buffer).set(bytes.subarray(at, (at += 8 * length)));
    return values;
  };
  const scalars = take(numbers.length);
  const snapshot = {
    numbers: Object.fromEntries(numbers.map((name, index) => [name, scalars[index]])),
    vectors: Object.fromEntries(vectors.map(([name, length]) => [name, take(length)])),
  };
  return { ...rest, snapshot };
}

type Fingerprint = Readonly<Record<string, string>>;

/** Says how two fingerprints differ, if they do. Keys that start with "the" follow from others, and yield to them. */
export function describeDifferences(saved: Fingerprint, current: Fingerprint): string | undefined {
  const keys = [...new Set([...Object.keys(saved), ...Object.keys(current)])].filter(
    (key) => saved[key] !== current[key],
  );
  if (keys.length === 0) return undefined;
  const causes = keys.filter((key) => !key.startsWith("the "));
  return (causes.length > 0 ? causes : keys)
    .slice(0, MOST_DIFFERENCES)
    .map((key) => `${key} was ${saved[key] ?? "not given"} and is now ${current[key] ?? "not given"}`)
    .join("; ");
}
