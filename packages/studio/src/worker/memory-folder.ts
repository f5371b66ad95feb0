import { type ResultFolder, SolveError } from "@morphogen/core";
import { strToU8, zipSync } from "fflate";

const MOST_MEGABYTES = 1000;

const sizeOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, { length }) => sum + length, 0);

function join(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(sizeOf(parts));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}

/** A result folder that is held until it is saved. */
export class MemoryFolder implements ResultFolder {
  private readonly files = new Map<string, Uint8Array[]>();
  private bytes = 0;

  write(name: string, contents: string | Uint8Array): Promise<void> {
    this.bytes -= sizeOf(this.files.get(name) ?? []);
    this.files.delete(name);
    return this.append(name, contents);
  }

  append(name: string, contents: string | Uint8Array): Promise<void> {
    const part = typeof contents === "string" ? strToU8(contents) : contents;
    const parts = this.files.get(name) ?? [];
    parts.push(part);
    this.files.set(name, parts);
    this.bytes += part.length;
    if (this.bytes <= MOST_MEGABYTES * 1e6) return Promise.resolve();
    const advice = "Use a longer output.every, or set output.formats to [].";
    return Promise.reject(
      new SolveError(`The results fill the ${MOST_MEGABYTES} MB that a page holds. ${advice}`),
    );
  }

  read(name: string): Promise<Uint8Array | undefined> {
    const parts = this.files.get(name);
    return Promise.resolve(parts && join(parts));
  }

  zip(): Uint8Array {
    const entries = [...this.files].map(([name, parts]) => [name, join(parts)] as const);
    return zipSync(Object.fromEntries(entries), { level: 1 });
  }
}
