import { unzlibSync } from "fflate";
import { byteLengthOf, readBinary, type BinaryType, type Scanner } from "./scanner.js";
import type { VtkDocument, XmlElement } from "./vtk-xml.js";

/** Deflate cannot expand data by more than about this factor. */
const MAX_EXPANSION = 1040;
const MOST_VALUES = 1e8;

/** Gives the next bytes of an array's data, or fewer if it ends first. */
type ByteSource = (length: number) => Uint8Array;

function rawSource(bytes: Uint8Array): ByteSource {
  let position = 0;
  return (length) => bytes.subarray(position, (position += length));
}

const BASE64_DIGITS = new Int8Array(256).fill(-1);
Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/").forEach((digit, value) => {
  BASE64_DIGITS[digit.charCodeAt(0)] = value;
});

/** Writers encode the header and the data together or apart, so padding may come in the middle. */
function base64Source(text: Uint8Array): ByteSource {
  let [position, bits, held] = [0, 0, 0];
  return (length) => {
    const bytes = new Uint8Array(Math.min(length, text.length - position));
    let filled = 0;
    for (; filled < bytes.length && position < text.length; position++) {
      const digit = BASE64_DIGITS[text[position]];
      if (digit >= 0) {
        bits = (bits << 6) | digit;
        held += 6;
        if (held >= 8) bytes[filled++] = bits >> (held -= 8);
      } else if (text[position] === 61) held = 0;
      else if (text[position] > 32) break;
    }
    return bytes.subarray(0, filled);
  };
}

export function numericType({ attributes }: XmlElement): BinaryType | undefined {
  const type = attributes.type?.replace("UInt", "Uint") ?? "";
  return /^((Int|Uint)(8|16|32|64)|Float(32|64))$/.test(type) ? (type as BinaryType) : undefined;
}

/** The `count` numbers of a `DataArray`, in any of VTK's encodings. */
export function readDataArray(
  scanner: Scanner,
  document: VtkDocument,
  array: XmlElement,
  count: number,
): Float64Array {
  const { format = "ascii", Name = "Points", offset } = array.attributes;
  const refuse = (problem: string): Error => scanner.error(`The array "${Name}" ${problem}.`, array.place);
  const type = numericType(array);
  if (!type) throw refuse(`has the type "${array.attributes.type}", which is no number`);
  if (count > MOST_VALUES)
    throw refuse(`claims ${count} values, and the limit is ${MOST_VALUES / 1e6} million`);
  if (format === "ascii") {
    const words = array.text.split(/\s+/).filter(Boolean);
    if (words.length !== count) throw refuse(`has ${words.length} values where ${count} are needed`);
    return Float64Array.from(words, (word) => {
      if (Number.isNaN(Number(word)) && !/^[+-]?(nan|inf)/i.test(word))
        throw refuse(`holds "${word.slice(0, 40)}", which is no number`);
      return Number(word);
    });
  }

  let source = base64Source(new TextEncoder().encode(array.text));
  if (format === "appended") {
    const { appended } = document;
    if (!appended || !/^\s*\d+\s*$/.test(offset ?? "")) throw refuse("has no appended data");
    source = (appended.base64 ? base64Source : rawSource)(appended.bytes.subarray(Number(offset)));
  }
  const littleEndian = document.root.attributes.byte_order !== "BigEndian";
  const size = byteLengthOf(type);
  const bytes = unpack(source, document.root, count * size, refuse);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return new Float64Array(count).map((_, entry) => readBinary(view, entry * size, type, littleEndian));
}

/** Reads an array's header and data, and inflates them if the file is compressed. */
function unpack(
  source: ByteSource,
  root: XmlElement,
  length: number,
  refuse: (problem: string) => Error,
): Uint8Array {
  const { compressor, header_type, byte_order } = root.attributes;
  const take = (wanted: number): Uint8Array => {
    const bytes = source(wanted);
    if (bytes.length < wanted) throw refuse("is cut short");
    return bytes;
  };
  const headerType = header_type === "UInt64" ? "Uint64" : "Uint32";
  const word = (): number => {
    const bytes = take(byteLengthOf(headerType));
    return readBinary(
      new DataView(bytes.buffer, bytes.byteOffset),
      0,
      headerType,
      byte_order !== "BigEndian",
    );
  };
  const checkLength = (claimed: number): void => {
    if (claimed !== length) throw refuse(`has ${claimed} bytes where ${length} are needed`);
  };
  if (!compressor) {
    checkLength(word());
    return take(length);
  }
  if (compressor !== "vtkZLibDataCompressor")
    throw refuse(`uses ${compressor}. Save it with zlib or no compression`);
  const [blocks, blockSize, lastSize] = [word(), word(), word()];
  checkLength(blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize));
  const sizes: number[] = [];
  while (sizes.length < blocks) sizes.push(word());
  const packed = sizes.map(take);
  if (length > MAX_EXPANSION * sizes.reduce((sum, size) => sum + size, 0))
    throw refuse("claims more than it can hold");
  const bytes = new Uint8Array(length);
  packed.forEach((block, index) => {
    const out = bytes.subarray(index * blockSize, (index + 1) * blockSize);
    if (!inflates(block, out)) throw refuse("has damaged compressed data");
  });
  return bytes;
}

/** fflate does not verify zlib's Adler-32 sum, without which damage would pass as other numbers. */
function inflates(block: Uint8Array, out: Uint8Array): boolean {
  try {
    unzlibSync(block, { out });
  } catch {
    return false;
  }
  let [low, high] = [1, 0];
  for (const byte of out) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return block.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0) === high * 65536 + low;
}
