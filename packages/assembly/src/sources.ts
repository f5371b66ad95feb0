import { AXES, InputError, type SamplePoints } from "@morphogen/core";
import { sym, type Expr } from "@morphogen/expr";
import { counting } from "@morphogen/mesh";
import type { Environment } from "./environment.js";
import type { Sampling, Sites } from "./form.js";
import type { Store } from "./store.js";

/** Where the values of a name come from. */
export interface Source {
  /** The same object for names that read the same array. */
  readonly array: unknown;
  readonly sampling: Sampling;
  /** Brings the array up to date, without allocating in the arena, and says where it lies. */
  offset(): number;
}

export interface SourceContext {
  readonly environment: Environment;
  readonly store: Store;
  readonly sites: Sites;
  sample(formula: Expr): Float64Array;
}

/** Reads an array that has an entry for every point, element by element. */
export function pointByPoint({ elements, pointsPerElement: width }: Sites): Sampling {
  if (width === 1) return { kind: "identity" };
  return {
    kind: "table",
    width,
    indices: counting(elements * width),
    table: Float64Array.from({ length: width * width }, (_, at) => Number(at % (width + 1) === 0)),
  };
}

function inputSource(name: string, context: SourceContext): Source {
  const { environment, store, sites } = context;
  const input = environment.bindings.inputs[name];
  const count = sites.elements * sites.pointsPerElement;
  const coordinates = AXES.slice(0, environment.spaceDimension).map((axis) => context.sample(sym(axis)));
  const values = store.arena.vector(count);
  let points: SamplePoints | undefined = { count, coordinates };
  let sampledAt = NaN;

  return {
    array: values,
    sampling: pointByPoint(sites),
    offset() {
      if (points && environment.time !== sampledAt) {
        sampledAt = environment.time;
        input.sample(points, sampledAt, values.values);
        if (!input.timeDependent) points = undefined;
      }
      return values.offset;
    },
  };
}

/** The source of a name, or `undefined` for the time and the parameters, which have one value everywhere. */
export function sourceOf(name: string, context: SourceContext): Source | undefined {
  const { environment, store, sites } = context;
  if (Object.hasOwn(sites.unknown, name)) {
    const { block, sampling } = sites.unknown[name];
    return { array: environment.block(block), sampling, offset: () => environment.offsetOf(block) };
  }
  if (Object.hasOwn(sites.known, name)) {
    const { values, sampling } = sites.known[name];
    const offset = store.offsetOf(values);
    return { array: values, sampling, offset: () => offset };
  }
  if (environment.isInput(name)) return inputSource(name, context);
  if (environment.scalarNames.includes(name)) return undefined;
  throw new InputError(
    `A formula uses ${name} where it has no value. Check the region that the formula applies to.`,
  );
}
