import { MEANING } from "../operations.js";
import type { Operation } from "../tree.js";
import { ELEMENTARY } from "./elementary.js";
import type { FunctionBuilder } from "./function-builder.js";
import { Lanes } from "./lanes.js";
import type { Instruction } from "./opcodes.js";

const ARITHMETIC: Partial<Record<Operation, readonly Instruction[]>> = {
  "+": ["f64x2.add"],
  "-": ["f64x2.sub"],
  "*": ["f64x2.mul"],
  "/": ["f64x2.div"],
  negate: ["f64x2.neg"],
  min: ["f64x2.min"],
  max: ["f64x2.max"],
  abs: ["f64x2.abs"],
  sqrt: ["f64x2.sqrt"],
  floor: ["f64x2.floor"],
  ceil: ["f64x2.ceil"],
  lagged: [],
};

const COMPARISONS: Partial<Record<Operation, Instruction>> = {
  "<": "f64x2.lt",
  "<=": "f64x2.le",
  ">": "f64x2.gt",
  ">=": "f64x2.ge",
  "==": "f64x2.eq",
  "!=": "f64x2.ne",
};

/** Whether an operation takes no more than a few instructions. */
export function isInstruction(operation: Operation): boolean {
  return (
    operation in ARITHMETIC ||
    operation in COMPARISONS ||
    ["and", "or", "not", "if", "sign"].includes(operation)
  );
}

/** Calls a scalar function on each lane of some locals, or once if both lanes are known to be equal. */
export function emitCall(
  code: FunctionBuilder,
  host: (...args: number[]) => number,
  args: readonly number[],
  equalLanes: boolean,
): void {
  for (const arg of args) code.get(arg).extractLane(0);
  code.call(host, args.length).op("f64x2.splat");
  if (equalLanes) return;
  for (const arg of args) code.get(arg).extractLane(1);
  code.call(host, args.length).replaceLane(1);
}

/**
 * Leaves on the stack an operation that has a SIMD form of our own, and returns false for any other. Lanes outside
 * its range go to the scalar function one by one, so that no value depends on the lane beside it.
 */
export function emitElementary(
  code: FunctionBuilder,
  operation: Operation,
  args: readonly number[],
): boolean {
  const lanes = new Lanes(code);
  const { value, irregular } = ELEMENTARY[operation]?.(lanes, ...args.map((arg) => lanes.local(arg))) ?? {};
  if (value === undefined) return false;
  lanes.push(value);
  if (irregular === undefined) return true;

  const result = code.keep("v128");
  lanes.push(lanes.apply("v128.any_true", irregular));
  code.when(() => {
    emitCall(code, MEANING[operation], args, false);
    lanes.push(lanes.apply("v128.bitselect", lanes.local(result), irregular));
    code.set(result);
  });
  code.get(result);
  return true;
}

/** Leaves on the stack the operation applied to the pairs in some locals. */
export function emitOperation(
  code: FunctionBuilder,
  operation: Operation,
  args: readonly number[],
  equalLanes: boolean,
): void {
  const [a, b, c] = args;
  const isTrue = (local: number): FunctionBuilder => code.get(local).pair(0).op("f64x2.ne");
  const maskToNumber = (): FunctionBuilder => code.pair(1).op("v128.and");
  const arithmetic = ARITHMETIC[operation];
  const comparison = COMPARISONS[operation];

  if (arithmetic) {
    for (const arg of args) code.get(arg);
    code.op(...arithmetic);
  } else if (comparison) {
    code.get(a).get(b).op(comparison);
    maskToNumber();
  } else if (operation === "and" || operation === "or") {
    isTrue(a);
    isTrue(b).op(`v128.${operation}`);
    maskToNumber();
  } else if (operation === "not") {
    isTrue(a).op("v128.not");
    maskToNumber();
  } else if (operation === "if") {
    code.get(b).get(c);
    isTrue(a).op("v128.bitselect");
  } else if (operation === "sign") {
    // Zero and NaN are passed on as they are.
    code.get(a).pair(-0).op("v128.and").pair(1).op("v128.or");
    code.get(a).get(a).op("f64x2.abs").pair(0).op("f64x2.gt", "v128.bitselect");
  } else {
    emitCall(code, MEANING[operation], args, equalLanes);
  }
}
