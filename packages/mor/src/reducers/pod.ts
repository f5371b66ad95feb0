import { blockOf, type ReducerContext, type Reduction, type Training } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { Columns } from "../dense/columns.js";
import { interpolationRows, interpolationWeights, oversampled } from "../dense/deim.js";
import { StreamingSvd, type Modes } from "../dense/streaming-svd.js";
import {
  galerkinSystem,
  operatorsOf,
  refuseIrreducible,
  type Interpolation,
  type Recipe,
} from "../reduced/galerkin.js";
import { replaySystem, Trajectory } from "../reduced/replay.js";
import { recipeToSnapshot } from "../reduced/storage-format.js";
import { interpolableKeys } from "./interpolable.js";
import type { PodOptions } from "./options.js";
import { withSupremisers } from "./supremisers.js";

/** Directions kept while streaming, beyond what is asked for, so that dropping the rest does not disturb those. */
const HEADROOM = { factor: 2, least: 64, unknownRank: 200 };
/** A mode below this share of the first is rounding. */
const NOISE = 1e-12;
const POINTS_SEED = 1;

export interface Variant {
  readonly name: string;
  readonly interpolates: boolean;
  readonly corrected: boolean;
}

function numericalRank({ singularValues }: Modes): number {
  return singularValues.filter((value) => value > NOISE * singularValues[0]).length;
}

/** The fewest modes that lose no more than this share of the snapshots. */
function rankWithin({ singularValues }: Modes, tolerance: number): number {
  const allowed = tolerance ** 2 * singularValues.reduce((sum, value) => sum + value * value, 0);
  let [rank, lost] = [singularValues.length, 0];
  while (rank > 1 && (lost += singularValues[rank - 1] ** 2) <= allowed) rank--;
  return rank;
}

/** Proper orthogonal decomposition, with or without interpolation of the terms and the correction. */
export class PodTraining implements Training {
  private readonly states: readonly StreamingSvd[];
  private readonly values: ReadonlyMap<string, readonly StreamingSvd[]>;
  private readonly work: readonly [Vector, Vector];
  private first?: Vector;

  constructor(
    private readonly context: ReducerContext,
    private readonly variant: Variant,
    private readonly options: PodOptions,
  ) {
    const { system, arena } = context;
    refuseIrreducible(system);
    const streams = (wanted: number | undefined): StreamingSvd[] => {
      const kept =
        wanted === undefined ? HEADROOM.unknownRank : Math.max(HEADROOM.least, HEADROOM.factor * wanted);
      return system.blocks.map(({ size }) => new StreamingSvd(arena, size, kept));
    };
    const rank = variant.corrected ? options.reference : options.rank;
    const interpolated = variant.interpolates ? interpolableKeys(context) : [];
    this.states = streams(rank);
    this.values = new Map(interpolated.map((key) => [key, streams(options.points ?? (rank && 2 * rank))]));
    this.work = [arena.vector(system.size), arena.vector(system.size)];
  }

  snapshot(t: number, u: Vector): void {
    const { system, arena } = this.context;
    const [value, zero] = this.work;
    this.first ??= arena.vectorOf(u);
    system.blocks.forEach((block, index) => this.states[index].add(blockOf(u, block)));
    for (const [key, operator] of operatorsOf(system)) {
      const streams = this.values.get(key);
      if (!streams) continue;
      value.values.fill(0);
      // Of an affine operator only the source is interpolated; its matrix is reduced exactly.
      operator.accumulate(t, operator.constantJacobian ? zero : u, 1, value);
      system.blocks.forEach((block, index) => streams[index].add(blockOf(value, block)));
    }
  }

  async finish(): Promise<Reduction> {
    const { system, services } = this.context;
    const { rank, tolerance, reference } = this.options;
    const states = this.states.map((stream) => stream.finish());
    const values = new Map(
      [...this.values].map(([key, streams]) => [key, streams.map((stream) => stream.finish())]),
    );
    const singularValues = Object.fromEntries(
      system.blocks.map(({ name }, block) => [name, states[block].singularValues]),
    );

    const usable = states.map((modes) =>
      modes.basis.leading(Math.min(numericalRank(modes), (this.variant.corrected && reference) || Infinity)),
    );
    const ranked = withSupremisers(this.context, this.first ?? this.work[1], usable);
    const bases = ranked.map(({ basis }) => basis);
    const limits = bases.map(({ columns }) => columns);
    const ranksAt = (scale: number): number[] =>
      states.map((modes, block) =>
        Math.min(
          limits[block],
          ranked[block].required + Math.ceil(scale * (rank ?? rankWithin(modes, tolerance))),
        ),
      );
    if (!this.variant.corrected) {
      const recipeAt = (scale: number): Recipe => this.recipe(bases, ranksAt(scale), values, scale);
      return {
        singularValues,
        system: (scale) => galerkinSystem(system, recipeAt(scale), services),
        save: () => recipeToSnapshot(recipeAt(1)),
      };
    }

    const plain = (ranks: readonly number[]): Recipe => ({
      ...this.recipe(bases, ranks, new Map(), 1),
      name: "pod",
    });
    const trajectory = await this.referenceRun(plain(limits));
    const large = galerkinSystem(system, this.recipe(bases, limits, values, 1), services);
    return {
      singularValues,
      system: (scale) =>
        replaySystem(
          galerkinSystem(system, plain(ranksAt(scale)), services),
          large,
          trajectory,
          this.variant.name,
        ),
    };
  }

  private recipe(
    complete: readonly Columns[],
    ranks: readonly number[],
    values: ReadonlyMap<string, readonly Modes[]>,
    scale: number,
  ): Recipe {
    const { arena, services } = this.context;
    const { points, oversampling = 0 } = this.options;
    const bases = complete.map((basis, block) => basis.leading(ranks[block]));
    const interpolate = (all: readonly Modes[]): Interpolation =>
      all.map((modes, block) => {
        const basis = modes.basis.leading(
          points ? Math.ceil(scale * points) : Math.min(numericalRank(modes), 2 * Math.max(...ranks)),
        );
        // One stream for all blocks gives species on the same nodes the same points, which are then evaluated once.
        const draw = services.random.stream(POINTS_SEED, 0);
        const rows = oversampled(
          interpolationRows(arena, basis),
          Math.round(oversampling * basis.columns),
          basis.rows,
          draw,
        );
        return { rows, weights: interpolationWeights(arena, bases[block], basis, rows) };
      });
    return {
      name: this.variant.name,
      bases,
      interpolations: new Map([...values].map(([key, all]) => [key, interpolate(all)])),
    };
  }

  /** Plain POD at the larger rank, from the first snapshot, kept at every step. */
  private async referenceRun(recipe: Recipe): Promise<Trajectory> {
    const { context } = this;
    const large = galerkinSystem(context.system, recipe, context.services);
    const start = large.arena.vector(large.size);
    if (this.first) large.project(this.first, start);
    const trajectory = new Trajectory();
    trajectory.add(context.start, start);
    await context.run(large, start, ({ t, dt, next }) => trajectory.add(t + dt, next));
    large.arena.dispose();
    return trajectory;
  }
}
