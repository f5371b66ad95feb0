/** A kernel, whose arguments are sizes, byte offsets and numbers. Its source documents them. */
export type KernelFunction = (...args: number[]) => number;

export type Kernels<Name extends string> = Readonly<Record<Name, KernelFunction>>;
