import type { Kernel } from "./threads.js";

/** All that another thread needs to make its own copy of a kernel. */
export interface Origin {
  readonly module: WebAssembly.Module;
  readonly name: string;
  /** For each import from `host`, its name in `Math`. */
  readonly mathematics: Readonly<Record<string, string>>;
}

const origins = new WeakMap<Kernel, Origin>();

/** A module that imports anything but `Math` has no origin, since functions cannot be sent to a thread. */
export function noteOrigins(
  module: WebAssembly.Module,
  exports: WebAssembly.Exports,
  functions: WebAssembly.ModuleImports,
): void {
  const mathematics: Record<string, string> = {};
  for (const [key, host] of Object.entries(functions)) {
    if (typeof host !== "function" || Reflect.get(Math, host.name) !== host) return;
    mathematics[key] = host.name;
  }
  for (const [name, kernel] of Object.entries(exports))
    origins.set(kernel as Kernel, { module, name, mathematics });
}

export function originOf(kernel: Kernel): Origin | undefined {
  return origins.get(kernel);
}
