// What the build and the server put into the page.
export interface Example {
  readonly name: string;
  readonly title: string;
  readonly text: string;
  readonly picture: boolean;
}

/** By name, in base 64. */
type EncodedFiles = Readonly<Record<string, string>>;

/** The model that `morphogen studio FILE` was given, with the files that it names. */
interface Given {
  readonly name: string;
  readonly text: string;
  readonly files: EncodedFiles;
}

declare const BUNDLED: {
  readonly worker: string;
  readonly examples: readonly Example[];
  readonly files: EncodedFiles;
};

const { worker, examples, files } = BUNDLED;

export const EXAMPLES = examples;
export const WORKER_URL = URL.createObjectURL(new Blob([worker], { type: "text/javascript" }));
export const GIVEN = JSON.parse(document.getElementById("given")?.textContent ?? "null") as Given | null;

export function fromBase64(text: string): Uint8Array {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

export function startingFiles(): Map<string, Uint8Array> {
  return new Map(
    Object.entries({ ...files, ...GIVEN?.files }).map(([name, text]) => [name, fromBase64(text)]),
  );
}
