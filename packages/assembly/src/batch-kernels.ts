import { KernelModule } from "@morphogen/wasm";
import { encoded } from "./kernels/batch.generated.js";

type Kernel = (...sizesAndOffsets: number[]) => void;

/** The functions of `kernels/batch.ts`, which documents them. */
export type BatchKernels = Record<
  "gather" | "scatter" | "contract" | "clear" | "weigh" | "addOuterProducts" | "scatterMatrix",
  Kernel
>;

export const batchKernels = KernelModule.fromBase64<BatchKernels>(encoded);

/** Some consecutive elements, held as rows of `stride` doubles. */
export interface Batch {
  readonly first: number;
  readonly count: number;
  readonly stride: number;
}
