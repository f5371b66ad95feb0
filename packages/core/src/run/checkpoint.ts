// checkpoint.bin: a line of text, a line of JSON, the doubles that the JSON lists (little-endian), and a hash.
import type { Snapshot } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { hashBytes } from "../hash.js";

export const CHECKPOINT_FILE = "checkpoint.bin";
const FORMAT = 1;
const MARK = "morphogen checkpoint ";
const HASH_LENGTH = 8;
const NEWLINE = 10;
const MOST_DIFFERENCES = 6;

export interface Checkpoint {
  readonly fingerprint: Readonly<Record<string, string>>;
  /** The columns of the series so far, whose rows are in the snapshot. */
  readonly columns: readonly string[];
  readonly warnings: readonly string[];
  readonly snapshot: Snapshot;
}

interface Header extends Omit<Checkpoint, "snapshot"> {
  readonly numbers: readonly string[];
  readonly vectors: readonly (readonly [string, number])[];
}

export function encodeCheckpoint({ snapshot, ...rest }: Checkpoint): Uint8Array {
  const vectors = Object.entries(snapshot.vectors);
  const header: Header = {
    ...rest,
    numbers: Object.keys(snapshot.numbers),
    vectors: vectors.map(([name, { length }]) => [name, length]),
  };
  const encoder = new TextEncoder();
  const arrays = [Float64Array.from(Object.values(snapshot.numbers)), ...vectors.map(([, values]) => values)];
  const parts = [
    encoder.encode(`${MARK}${FORMAT}\n${JSON.stringify(header)}\n`),
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, HASH_LENGTH));
  const end = parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  bytes.set(encoder.encode(hashBytes(bytes.subarray(0, end))), end);
  return bytes;
}

function refusal(reason: string): InputError {
  return new InputError(
    `${reason} Run without --resume to start again, or choose another folder with --out.`,
    {
      place: { file: CHECKPOINT_FILE },
    },
  );
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const text = (from: number, to?: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  const headerStart = bytes.indexOf(NEWLINE) + 1;
  const format = text(0, headerStart).startsWith(MARK) ? Number(text(MARK.length, headerStart)) : NaN;
  if (format > FORMAT) throw refusal(`This checkpoint has format ${format}, which needs a newer Morphogen.`);
  if (format !== FORMAT || text(-HASH_LENGTH) !== hashBytes(bytes.subarray(0, -HASH_LENGTH))) {
    throw refusal("This checkpoint is damaged.");
  }

  let at = bytes.indexOf(NEWLINE, headerStart) + 1;
  const { numbers, vectors, ...rest } = JSON.parse(text(headerStart, at)) as Header;
  const take = (length: number): Float64Array => {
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

/** Refuses a checkpoint of another model, and says what differs. */
export function checkSameModel(saved: Checkpoint["fingerprint"], current: Checkpoint["fingerprint"]): void {
  const keys = [...new Set([...Object.keys(saved), ...Object.keys(current)])].filter(
    (key) => saved[key] !== current[key],
  );
  if (keys.length === 0) return;
  // What follows from the file's own keys is worth saying only if those are the same.
  const ofFile = keys.filter((key) => !key.startsWith("the "));
  const differences = (ofFile.length > 0 ? ofFile : keys)
    .slice(0, MOST_DIFFERENCES)
    .map((key) => `${key} was ${saved[key] ?? "not given"} and is now ${current[key] ?? "not given"}`);
  throw refusal(`This checkpoint belongs to another model: ${differences.join("; ")}.`);
}
