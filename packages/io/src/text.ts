/** Makes any text safe between tags and in quoted attributes, in HTML and XML alike. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** Rounds to significant digits, and leaves off trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || (Number.isSafeInteger(value) && Math.abs(value) < 1e9)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e7 ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** 32,768 for 32768. `toLocaleString` would first take 50 ms to load its tables. */
export function withThousands(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

const ALPHABET = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

/** The letters, as bytes. Browsers lack `Buffer`, and `btoa` is slow on large arrays. */
export function base64(bytes: Uint8Array): Uint8Array {
  const letters = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  const last = bytes.length - 1;
  for (let from = 0, to = 0; from <= last; from += 3, to += 4) {
    const group =
      (bytes[from] << 16) |
      (from < last ? bytes[from + 1] << 8 : 0) |
      (from + 1 < last ? bytes[from + 2] : 0);
    letters[to] = ALPHABET[group >> 18];
    letters[to + 1] = ALPHABET[(group >> 12) & 63];
    letters[to + 2] = ALPHABET[(group >> 6) & 63];
    letters[to + 3] = ALPHABET[group & 63];
  }
  letters.fill("=".charCodeAt(0), letters.length - ((3 - (bytes.length % 3)) % 3));
  return letters;
}

/**
 * Turns names into stems of file names that stay inside the folder, that Windows accepts, and that differ
 * from each other even where case is ignored.
 */
export function fileStems(names: readonly string[]): string[] {
  const taken = new Set<string>();
  // Through upper case, since a disk takes σ and ς, or the two signs for micro, for one letter.
  const folded = (stem: string): string => stem.normalize("NFKC").toUpperCase().toLowerCase();
  return names.map((name) => {
    const plain = [...name.replace(/[^\p{L}\p{N}_-]/gu, "_")].slice(0, 50).join("");
    const safe = /^(|con|prn|aux|nul|com\d|lpt\d)$/i.test(plain) ? `${plain}_` : plain;
    let stem = safe;
    for (let copy = 2; taken.has(folded(stem)); copy++) stem = `${safe}-${copy}`;
    taken.add(folded(stem));
    return stem;
  });
}

/** Sorts in order of time. */
export function frameNumber(index: number): string {
  return String(index).padStart(5, "0");
}
