import type { ResultFolder } from "@morphogen/core";

export interface MemoryFolder extends ResultFolder {
  readonly files: Map<string, Uint8Array>;
  text(name: string): string;
}

export function memoryFolder(): MemoryFolder {
  const files = new Map<string, Uint8Array>();
  const text = (name: string): string => new TextDecoder().decode(files.get(name));
  const write = (name: string, contents: string | Uint8Array): Promise<void> => {
    files.set(name, typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
    return Promise.resolve();
  };
  return {
    files,
    text,
    write,
    append: (name, more) => write(name, text(name) + more),
    read: (name) => Promise.resolve(files.get(name)),
  };
}
