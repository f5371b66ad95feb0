import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { fromBase64 } from "./bundled.js";

const MOST_BYTES = 1_000_000;

/** UTF-8, deflated, in the base 64 of URLs. */
export function packModel(text: string): string {
  const letters = Array.from(deflateSync(strToU8(text)), (byte) => String.fromCharCode(byte)).join("");
  return btoa(letters).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing for a link that is damaged, or that would unpack to more than any model needs. */
export function unpackModel(packed: string): string | undefined {
  try {
    const deflated = fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = inflateSync(deflated, { out: new Uint8Array(MOST_BYTES) });
    return deflated.length > 0 && bytes.length < MOST_BYTES ? strFromU8(bytes) : undefined;
  } catch {
    return undefined;
  }
}
