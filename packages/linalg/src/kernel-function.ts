import type { Kernel } from "@morphogen/wasm";

export type Kernels<Name extends string> = Readonly<Record<Name, Kernel>>;
