import { evaluator, namesIn, type Expr, type Operation } from "@morphogen/expr";
import type { Model, ModelBindings, TimeSettings } from "../contracts/index.js";
import { formulasOf } from "../features.js";

const SAMPLES = 4000;
const REFINEMENTS = 60;
/** As a share of the span. */
const JUMP_MARGIN = 2e-11;
const STEPWISE: readonly Operation[] = ["<", "<=", ">", ">=", "floor", "ceil", "sign"];

type Signal = (t: number) => number;

/** The parts of the model's formulas that depend on the time, and otherwise on parameters alone. */
function timeOnlyParts(model: Model): Extract<Expr, { kind: "apply" }>[] {
  const parts: Extract<Expr, { kind: "apply" }>[] = [];
  const seen = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (seen.has(expr) || !("args" in expr)) return;
    seen.add(expr);
    const names = namesIn(expr);
    if (!names.has("t")) return;
    if (
      expr.kind === "apply" &&
      [...names].every((name) => name === "t" || Object.hasOwn(model.parameters, name))
    )
      parts.push(expr);
    expr.args.forEach(visit);
  };
  formulasOf(model).forEach(visit);
  return parts;
}

/** The first time at which a stepwise signal no longer has its value at `from`. */
function jumpBetween(signal: Signal, from: number, to: number): number {
  const before = signal(from);
  for (let step = 0; step < REFINEMENTS; step++) {
    const middle = (from + to) / 2;
    if (signal(middle) === before) from = middle;
    else to = middle;
  }
  return to;
}

function peakBetween(signal: Signal, from: number, to: number): number {
  for (let step = 0; step < REFINEMENTS / 2; step++) {
    const [left, right] = [(2 * from + to) / 3, (from + 2 * to) / 3];
    if (signal(left) < signal(right)) from = left;
    else to = right;
  }
  return (from + to) / 2;
}

function jumpsOf(signal: Signal, times: readonly number[]): number[] {
  const values = times.map(signal);
  return times
    .slice(1)
    .flatMap((t, before) =>
      values[before + 1] - values[before] ? [jumpBetween(signal, times[before], t)] : [],
    );
}

function turnsOf(signal: Signal, times: readonly number[]): number[] {
  const values = times.map(signal);
  const slopes = values.slice(1).map((value, before) => Math.sign(value - values[before]));
  return slopes.flatMap((slope, at) => {
    // A peak that lies midway between two samples shows as one level interval.
    const turns = slope * (slopes[at + 1] || slopes[at + 2]) < 0;
    return turns ? [peakBetween((t) => slope * signal(t), times[at], times[at + 2])] : [];
  });
}

/**
 * Where the model's own dependence on time jumps or turns, in ascending order. A step that follows the error knows
 * only what it has met, and could pass over a short pulse; one that lands on these times cannot. A jump gives two
 * times, so that only one tiny step has it inside.
 */
export function breakpointsOf(
  model: Model,
  { functions }: ModelBindings,
  { start, end }: TimeSettings,
): number[] {
  const [names, parameters] = [Object.keys(model.parameters), Object.values(model.parameters)];
  const span = end - start;
  const times = Array.from({ length: SAMPLES + 1 }, (_, index) => start + (span * index) / SAMPLES);
  const margin = Math.max(JUMP_MARGIN * span, 16 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end)));
  const found = timeOnlyParts(model).flatMap((part) => {
    const compute = evaluator(part, ["t", ...names], functions);
    const signal: Signal = (t) => compute(t, ...parameters);
    return STEPWISE.includes(part.operation)
      ? jumpsOf(signal, times).flatMap((t) => [t - margin, t + margin])
      : turnsOf(signal, times);
  });
  return found.sort((a, b) => a - b);
}
