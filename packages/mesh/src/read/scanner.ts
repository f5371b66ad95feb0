import { MeshError } from "../errors.js";
import { MOST_CELLS } from "../limits.js";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const ZERO = 48;
const LONGEST_WORD = 400;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** Removes a byte-order mark, and turns UTF-16 into UTF-8. Other bytes, binary data too, pass unchanged. */
function withoutMark(bytes: Uint8Array): Uint8Array {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);
  const little = (a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0);
  if (!little && !big) return bytes;
  return new TextEncoder().encode(new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes));
}

export type BinaryType = `${"Int" | "Uint"}${8 | 16 | 32 | 64}` | `Float${32 | 64}`;

export function byteLengthOf(type: BinaryType): number {
  return type.endsWith("8") ? 1 : type.endsWith("16") ? 2 : type.endsWith("32") ? 4 : 8;
}

export function readBinary(view: DataView, offset: number, type: BinaryType, littleEndian: boolean): number {
  if (type === "Int64") return Number(view.getBigInt64(offset, littleEndian));
  if (type === "Uint64") return Number(view.getBigUint64(offset, littleEndian));
  return view[`get${type}`](offset, littleEndian);
}

/** Reads words, numbers and binary values from a file, and knows where each one was. `what` is for errors. */
export class Scanner {
  readonly bytes: Uint8Array;
  position = 0;
  /** Where the last value began. */
  start = 0;
  littleEndian = true;
  /** Places from here on are given as byte offsets, since lines mean nothing in binary data. */
  binaryFrom = Infinity;
  /** Whether `#` starts a comment. */
  comments = false;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
    encoding: "detect" | "binary" = "detect",
  ) {
    this.bytes = encoding === "binary" ? bytes : withoutMark(bytes);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    if (encoding === "binary") this.binaryFrom = 0;
    if (bytes.length === 0) throw this.error("The file is empty.");
  }

  error(message: string, at = this.start): MeshError {
    const { bytes, file } = this;
    if (at >= this.binaryFrom) return new MeshError(message, { file, byte: at });
    let [line, lineStart] = [1, 0];
    for (let i = 0; i < at; i++) {
      if (bytes[i] === NEWLINE || (bytes[i] === RETURN && bytes[i + 1] !== NEWLINE))
        [line, lineStart] = [line + 1, i + 1];
    }
    return new MeshError(message, { file, line, column: at - lineStart + 1 });
  }

  /** Skips blanks and comments, up to the end of the line. */
  atLineEnd(): boolean {
    const { bytes } = this;
    while (!this.onBreak() && bytes[this.position] <= SPACE) this.position++;
    if (this.comments && bytes[this.position] === HASH) while (!this.onBreak()) this.position++;
    return this.onBreak();
  }

  /** Skips blanks, comments and line ends. */
  atEnd(): boolean {
    while (this.atLineEnd() && this.position < this.bytes.length) this.position++;
    return this.position >= this.bytes.length;
  }

  /** The rest of the line, trimmed. Afterwards the scanner stands at the first byte of the next line. */
  line(): string {
    this.atLineEnd();
    this.start = this.position;
    while (!this.onBreak()) this.position++;
    const text = this.bytes.subarray(this.start, this.position);
    if (this.bytes[this.position] === RETURN && this.bytes[this.position + 1] === NEWLINE) this.position++;
    this.position = Math.min(this.position + 1, this.bytes.length);
    if (text.length === 0) return "";
    try {
      return new TextDecoder("utf-8", { fatal: true }).decode(text).trim();
    } catch {
      return new TextDecoder("latin1").decode(text).trim();
    }
  }

  word(what: string): string {
    if (this.atEnd()) throw this.truncated(what);
    this.start = this.position;
    let word = "";
    for (; this.bytes[this.position] > SPACE; this.position++) {
      if (word.length < LONGEST_WORD) word += String.fromCharCode(this.bytes[this.position]);
    }
    return word;
  }

  /** Checks that the line goes on, so that a short line does not borrow from the next. */
  onLine(what: string): this {
    if (!this.atLineEnd()) return this;
    if (this.position >= this.bytes.length) throw this.truncated(what);
    throw this.error(`The line ends where ${what} should be.`, this.position);
  }

  expect(keyword: string): void {
    const word = this.word(keyword);
    if (word.toLowerCase() !== keyword.toLowerCase()) throw this.unexpected(keyword, word);
  }

  number(what: string): number {
    const word = this.word(what);
    let value = Number(word);
    // Fortran writes its exponents with D.
    if (Number.isNaN(value)) value = Number(word.replace(/d/i, "e"));
    if (!Number.isFinite(value) || !DECIMAL.test(word)) throw this.unexpected(what, word);
    return value;
  }

  integer(what: string): number {
    // Most of a mesh file is plain digits, which need no string.
    if (!this.atEnd()) {
      const { bytes } = this;
      let end = this.position;
      let digits = 0;
      for (; bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++) digits = 10 * digits + bytes[end] - ZERO;
      if (bytes[end] <= SPACE && end - this.position < 15) {
        this.start = this.position;
        this.position = end;
        return digits;
      }
    }
    const value = this.number(what);
    if (!Number.isSafeInteger(value)) throw this.unexpected(`${what}, a whole number`, String(value));
    return value;
  }

  binary(type: BinaryType, what: string): number {
    this.start = this.position;
    this.position += byteLengthOf(type);
    if (this.position > this.bytes.length) throw this.truncated(what);
    const value = readBinary(this.view, this.start, type, this.littleEndian);
    if (!Number.isFinite(value)) throw this.unexpected(what, String(value));
    return value;
  }

  /** Checks the count just read against the bytes that are left, before any memory is taken for it. */
  fits(count: number, things: string, leastBytesEach = 1): number {
    if (!(count >= 0 && count * leastBytesEach <= this.bytes.length - this.position))
      throw this.error(
        `The file claims ${count} ${things}, which it cannot hold. It is cut short or damaged.`,
      );
    if (count > MOST_CELLS.simplices)
      throw this.error(
        `The file has ${count} ${things}, and the limit is ${MOST_CELLS.simplices / 1e6} million.`,
      );
    return count;
  }

  /** Where some ASCII text next occurs, or −1. */
  indexOf(text: string): number {
    const [first, ...rest] = new TextEncoder().encode(text);
    let at = this.bytes.indexOf(first, this.position);
    while (at >= 0 && rest.some((byte, k) => this.bytes[at + 1 + k] !== byte))
      at = this.bytes.indexOf(first, at + 1);
    return at;
  }

  unexpected(what: string, found: string): MeshError {
    const hint = /^[+-]?\d+,\d/.test(found) ? " Use a decimal point, and spaces between numbers." : "";
    return this.error(`Expected ${what}, but found "${found.slice(0, 40).replace(/[^ -~]/g, "?")}".${hint}`);
  }

  truncated(what: string): MeshError {
    return this.error(`The file ends where ${what} should be. It is cut short.`, this.bytes.length);
  }

  private onBreak(): boolean {
    const byte = this.bytes[this.position];
    return this.position >= this.bytes.length || byte === NEWLINE || byte === RETURN;
  }
}
