import { unsigned, VALUE_TYPES, type ValueType } from "./opcodes.js";

export interface FunctionParts {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
  readonly locals: readonly ValueType[];
  readonly code: readonly number[];
  /** How many doubles each imported function takes. They are `host.0`, `host.1`, … and return one double. */
  readonly importArities: readonly number[];
}

const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const END = 0x0b;

function sized(bytes: readonly number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function list(items: readonly (readonly number[])[]): number[] {
  return unsigned(items.length).concat(items.flat());
}

function text(name: string): number[] {
  return sized([...new TextEncoder().encode(name)]);
}

function signature(parameters: readonly ValueType[], results: readonly ValueType[]): number[] {
  const types = (names: readonly ValueType[]): number[] => sized(names.map((name) => VALUE_TYPES[name]));
  return [0x60, ...types(parameters), ...types(results)];
}

/** A module that imports `env.memory` and exports one function, `run`. */
export function encodeModule(parts: FunctionParts): Uint8Array<ArrayBuffer> {
  const { importArities } = parts;
  const own = unsigned(importArities.length);
  const memory = [...text("env"), ...text("memory"), 2, 1, 1, ...unsigned(65536)];
  const functions = importArities.map((_, index) => [
    ...text("host"),
    ...text(`${index}`),
    0,
    ...unsigned(index),
  ]);
  const types = importArities.map((arity) => signature(Array<ValueType>(arity).fill("f64"), ["f64"]));
  const body = list(parts.locals.map((type) => [1, VALUE_TYPES[type]])).concat(parts.code, END);
  const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)));

  return Uint8Array.from(
    HEADER.concat(
      section(SECTION.type, [...types, signature(parts.parameters, parts.results)]),
      section(SECTION.import, [memory, ...functions]),
      section(SECTION.function, [own]),
      section(SECTION.export, [[...text("run"), 0, ...own]]),
      section(SECTION.code, [sized(body)]),
    ),
  );
}
