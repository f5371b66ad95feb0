import type { FieldSource } from "@morphogen/core";
import { product } from "../geometry.js";
import { type Raster, refuse } from "./raster.js";

type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number;

const TYPES: Readonly<Record<string, NumberReader>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

/** Where Fortran's order keeps the entry that C's order has at `index`. `shape` lists the last index first. */
function fortranIndex(index: number, shape: readonly number[]): number {
  let [rest, result] = [index, 0];
  for (const size of shape) [rest, result] = [Math.floor(rest / size), result * size + (rest % size)];
  return result;
}

/** NumPy's formats 1 to 3. The last index is x, as in `array[y, x]`. */
export function readNpy(source: FieldSource): Raster {
  const { bytes } = source;
  const text = (from: number, to: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  if (bytes.length < 12 || bytes[0] !== 0x93 || text(1, 6) !== "NUMPY")
    refuse(source, "This is not an NPY file. Write it with numpy.save.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = text(10, Math.min(start, 4096));
  const [, order, type = ""] = /'descr':\s*'([<>|=])([a-z]\d)'/.exec(header) ?? [];
  const [, sizes] = /'shape':\s*\(([\d\s,L]*)\)/.exec(header) ?? [];
  if (sizes === undefined || !Object.hasOwn(TYPES, type)) {
    refuse(source, "The array does not hold plain real numbers. Save array.astype(float).");
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number).reverse();
  const width = Number(type[1]);
  if (start + width * product(shape) > bytes.length)
    refuse(source, `The file is cut short: it should hold ${product(shape)} values.`);
  const isFortran = /'fortran_order':\s*True/.test(header);
  const values = new Float64Array(product(shape)).map((_, index) =>
    TYPES[type](view, start + width * (isFortran ? fortranIndex(index, shape) : index), order !== ">"),
  );
  return { shape, values };
}
