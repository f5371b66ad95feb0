import { InputError } from "../errors.js";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if (first > 0 && second === 0) return "utf-16le";
  return first === 0 && second > 0 ? "utf-16be" : "utf-8";
}

/** Decodes UTF-8 or UTF-16 and makes every line end `\n`. A legacy code page is refused, not guessed. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean): string =>
    new TextDecoder(encoding, { fatal }).decode(bytes).replace(/\r\n?/g, "\n");
  const refuse = (text: string, character: string): InputError => {
    const lines = text.slice(0, text.indexOf(character)).split("\n");
    const place = { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
    return new InputError("This is not UTF-8 or UTF-16 text. Save the file again with the encoding UTF-8.", {
      place,
    });
  };

  let text: string;
  try {
    text = decode(true);
  } catch {
    throw refuse(decode(false), "\ufffd");
  }
  if (text.includes("\0")) throw refuse(text, "\0");
  return text;
}
