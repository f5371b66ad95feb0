/** How many doubles the product kernel needs for packing, with its blocks of 96, 512 and 256. */
export function productScratch(rows: number, columns: number, depth: number): number {
  return 16 + (Math.min(rows + 3, 96) + Math.min(columns + 3, 512)) * Math.min(depth, 256);
}
