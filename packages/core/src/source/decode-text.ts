import { InputError } from "../errors.js";

/** Parsed, a text takes many times its own size. */
const MOST_BYTES = 50e6;

/** What other kinds of file start with. */
const SIGNATURES: readonly (readonly [start: string, kind: string])[] = [
  ["PK\x03\x04", "a zip archive, such as a Word or Excel file"],
  ["\xd0\xcf\x11\xe0", "an Office file of the old kind, such as .xls"],
  ["\x1f\x8b", "compressed with gzip"],
  ["%PDF", "a PDF file"],
];

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if (first > 0 && second === 0) return "utf-16le";
  return first === 0 && second > 0 ? "utf-16be" : "utf-8";
}

function checkIsText(bytes: Uint8Array, file: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind)
    throw new InputError(`This is ${kind}. Unpack it, or save it as plain text.`, { place: { file } });
  if (bytes.length > MOST_BYTES)
    throw new InputError(`This text is larger than the limit of ${MOST_BYTES / 1e6} MB.`, {
      place: { file },
    });
}

/**
 * Decodes UTF-8 or UTF-16 and makes every line end `\n`. A legacy code page is refused, not guessed.
 * @param codePage For other bytes, where the file declares it, or where only numbers matter.
 */
export function decodeText(bytes: Uint8Array, file: string, codePage?: string): string {
  checkIsText(bytes, file);
  const encoding = encodingOf(bytes);
  const decode = (label: string, fatal: boolean): string =>
    new TextDecoder(label, { fatal }).decode(bytes).replace(/\r\n?/g, "\n");
  const refuse = (text: string, character: string): InputError => {
    const lines = text.slice(0, text.indexOf(character)).split("\n");
    const place = { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
    return new InputError("This is not UTF-8 or UTF-16 text. Save the file again with the encoding UTF-8.", {
      place,
    });
  };
  const attempt = (label: string): string | undefined => {
    try {
      return decode(label, true);
    } catch {
      return undefined;
    }
  };

  const text = attempt(encoding) ?? (codePage && encoding === "utf-8" ? attempt(codePage) : undefined);
  if (text === undefined) throw refuse(decode(encoding, false), "\ufffd");
  if (text.includes("\0")) throw refuse(text, "\0");
  return text;
}
