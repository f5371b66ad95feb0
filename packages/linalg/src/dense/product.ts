import { KernelModule, type Arena, type Task, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/dense.generated.js";

const module = KernelModule.fromBase64<Kernels<"addProduct">>(encoded);

/** Nanoseconds for one multiplication and addition. */
const PRODUCT_WORK = 0.1;

/** A matrix stored by columns. As a factor of a product, it stands for its transpose if `transposed`. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly entries: Vector;
  readonly transposed?: boolean;
}

/** out += factor·A·B. `out` shares no storage with the factors. */
export type DenseProduct = (factor: number, a: DenseMatrix, b: DenseMatrix, out: Vector) => void;

/** How many doubles the product kernel needs for packing, with its blocks of 96, 512 and 256. */
export function productScratch(rows: number, columns: number, depth: number): number {
  return 16 + (Math.min(rows + 3, 96) + Math.min(columns + 3, 512)) * Math.min(depth, 256);
}

/** Rows, columns, and the distance between two rows and between two columns. */
function layout({ rows, columns, transposed }: DenseMatrix): number[] {
  return transposed ? [columns, rows, rows, 1] : [rows, columns, 1, rows];
}

/** A product of matrices of any size, with about a megabyte of scratch from the arena for each thread. */
export function denseProduct(arena: Arena): DenseProduct {
  const { addProduct } = arena.kernels(module);
  const scratch = Array.from({ length: arena.threads.count }, () =>
    arena.vector(productScratch(Infinity, Infinity, Infinity)),
  );
  return (factor, a, b, out) => {
    const [rows, depth, ...stridesOfA] = layout(a);
    const [depthOfB, columns, ...stridesOfB] = layout(b);
    if (depth !== depthOfB || out.length !== rows * columns)
      throw new RangeError("The sizes of the matrices do not match");
    const work = PRODUCT_WORK * rows * columns * depth;
    const tasks = arena.threads.ranges(columns, work).map(([first, last], part): Task => {
      const factors = [
        a.entries.offset,
        ...stridesOfA,
        b.entries.offset + 8 * first * stridesOfB[1],
        ...stridesOfB,
      ];
      const target = out.offset + 8 * first * rows;
      return [
        [addProduct, rows, last - first, depth, factor, ...factors, target, rows, 0, scratch[part].offset],
      ];
    });
    arena.threads.run(tasks, work);
  };
}
