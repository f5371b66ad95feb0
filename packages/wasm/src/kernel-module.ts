import type { Arena } from "./arena.js";
import { noteOrigins } from "./threads/origins.js";

/** `env.memory`, as a memory with a maximum. The last byte holds the flags. */
const MEMORY_IMPORT = [3, 0x65, 0x6e, 0x76, 6, 0x6d, 0x65, 0x6d, 0x6f, 0x72, 0x79, 2, 1];
const SHARED_FLAGS = 3;

/**
 * A WebAssembly module that imports `env.memory` and keeps no data of its own in it.
 * It is compiled on first use, for plain or shared memory as the arena needs.
 */
export class KernelModule<Exports> {
  private plain?: WebAssembly.Module;
  private shared?: WebAssembly.Module;

  constructor(private readonly bytes: () => Uint8Array<ArrayBuffer>) {}

  /** Wraps the text that `scripts/build-kernels.mjs` generates. */
  static fromBase64<Exports>(encoded: string): KernelModule<Exports> {
    return new KernelModule(() => Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0)));
  }

  /** @param functions What the module imports from `host`. */
  instantiate(arena: Arena, functions: WebAssembly.ModuleImports = {}): Exports {
    const module = arena.shared
      ? (this.shared ??= new WebAssembly.Module(withSharedMemory(this.bytes())))
      : (this.plain ??= new WebAssembly.Module(this.bytes()));
    const { exports } = new WebAssembly.Instance(module, { env: { memory: arena.memory }, host: functions });
    if (arena.shared) noteOrigins(module, exports, functions);
    return exports as Exports;
  }
}

/** The two builds of a module differ in one flag of the memory import. */
function withSharedMemory(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const start = bytes.findIndex((_, at) => MEMORY_IMPORT.every((byte, index) => bytes[at + index] === byte));
  if (start < 0) throw new Error("A kernel module must import env.memory with a maximum size");
  const patched = bytes.slice();
  patched[start + MEMORY_IMPORT.length - 1] = SHARED_FLAGS;
  return patched;
}
