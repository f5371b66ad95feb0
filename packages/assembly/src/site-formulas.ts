import { compilePointwise, namesIn, type Expr, type PointwiseKernel } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Batch } from "./batch-kernels.js";
import type { Environment } from "./environment.js";
import { expand } from "./expand.js";
import type { Sites } from "./form.js";
import { checkSampling, indicesOf, LocalValues, toPoints, type BatchMap } from "./sampler.js";
import { sourceOf, type Source } from "./sources.js";
import type { Store } from "./store.js";

/** Few enough points that a batch stays in the cache, and enough that calls into the kernels cost nothing. */
const POINTS_PER_BATCH = 1024;

/** How a name with a sampling other than the identity gets its values at the points. */
interface Interpolation {
  readonly local: LocalValues;
  /** Whether this name is the first to use `local`, and so has to fill it. */
  readonly gathers: boolean;
  readonly map: BatchMap;
  readonly points: Vector;
}

function strideFor(count: number): number {
  return Math.ceil(count / 8) * 8;
}

/** Compiles formulas for some sites, and finds a source for each name that varies over them. */
export function compileOnSites(
  environment: Environment,
  store: Store,
  sites: Sites,
  formulas: readonly Expr[],
  accumulate = false,
): { kernel: PointwiseKernel; sources: Source[] } {
  const expanded = formulas.map((formula) => expand(sites, formula));
  const sample = (formula: Expr): Float64Array => sampleOnSites(environment, store, sites, formula);
  const arrays: string[] = [];
  const sources: Source[] = [];
  for (const name of namesIn(...expanded)) {
    const source = sourceOf(name, { environment, store, sites, sample });
    if (!source) continue;
    checkSampling(source.sampling, sites.elements, sites.pointsPerElement);
    arrays.push(name);
    sources.push(source);
  }
  const { scalarNames: scalars, bindings } = environment;
  const options = { formulas: expanded, arrays, scalars, functions: bindings.functions, accumulate };
  return { kernel: compilePointwise(store.arena, options), sources };
}

/** Formulas compiled for some sites, and evaluated a batch of elements at a time. */
export class SiteFormulas {
  /** The most elements in a batch. */
  readonly capacity: number;
  /** Row `formula·pointsPerElement + point` of the batch last evaluated. */
  readonly results: Vector;
  private readonly kernel: PointwiseKernel;
  private readonly sources: readonly Source[];
  private readonly interpolations: (Interpolation | undefined)[] = [];

  constructor(
    private readonly environment: Environment,
    store: Store,
    private readonly sites: Sites,
    private readonly formulas: readonly Expr[],
  ) {
    const { elements, pointsPerElement: points } = sites;
    this.capacity = strideFor(Math.max(1, Math.min(elements, POINTS_PER_BATCH / points)));
    this.results = store.arena.vector(formulas.length * points * this.capacity);
    ({ kernel: this.kernel, sources: this.sources } = compileOnSites(environment, store, sites, formulas));

    for (const { array, sampling } of this.sources) {
      const twin = this.sources.findIndex(
        (other) => other.array === array && indicesOf(other.sampling) === indicesOf(sampling),
      );
      const shared = this.interpolations[twin]?.local;
      this.interpolations.push(
        sampling.kind === "identity"
          ? undefined
          : {
              local: shared ?? new LocalValues(store, sampling, this.capacity),
              gathers: !shared,
              map: toPoints(store, sampling, points),
              points: store.arena.vector(points * this.capacity),
            },
      );
    }
  }

  /** Where the rows of one formula start. */
  offsetOf(formula: number, batch: Batch): number {
    return this.results.offset + 8 * formula * this.sites.pointsPerElement * batch.stride;
  }

  /** Evaluates every batch in turn. `use` must not allocate in the arena. */
  forEachBatch(use: (batch: Batch) => void): void {
    const { elements, pointsPerElement } = this.sites;
    const arrays = this.sources.map((source) => source.offset());
    const offsets = this.kernel.offsets.values;

    for (let first = 0; first < elements; first += this.capacity) {
      const count = Math.min(this.capacity, elements - first);
      const batch = { first, count, stride: strideFor(count) };
      this.interpolations.forEach((interpolation, index) => {
        offsets[index] = interpolation ? interpolation.points.offset : arrays[index] + 8 * first;
        if (interpolation?.gathers) interpolation.local.gather(batch, arrays[index]);
        interpolation?.map(batch, interpolation.local.buffer.offset, interpolation.points.offset);
      });
      for (let formula = 0; formula < this.formulas.length; formula++) {
        offsets[arrays.length + formula] = this.offsetOf(formula, batch);
      }
      this.kernel.run((pointsPerElement - 1) * batch.stride + count, this.environment.scalars, 1);
      use(batch);
    }
  }

  /** The first formula at every point, element by element. */
  sample(out: Float64Array): void {
    const points = this.sites.pointsPerElement;
    this.forEachBatch(({ first, count, stride }) => {
      const results = this.results.values;
      for (let point = 0; point < points; point++) {
        for (let e = 0; e < count; e++) out[(first + e) * points + point] = results[point * stride + e];
      }
    });
  }
}

export function sampleOnSites(
  environment: Environment,
  store: Store,
  sites: Sites,
  formula: Expr,
): Float64Array {
  const values = new Float64Array(sites.elements * sites.pointsPerElement);
  store.withScratch((scratch) => new SiteFormulas(environment, scratch, sites, [formula]).sample(values));
  return values;
}
