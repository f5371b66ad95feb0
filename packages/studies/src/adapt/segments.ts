// The adaptive method of lines of Ferracina (2007). Each interval starts again from the base mesh, so meshes coarsen.
import {
  InputError,
  SolveError,
  type AdaptSettings,
  type ErrorEstimate,
  type Problem,
  type Run,
  type Segment,
  type Segments,
  type Snapshot,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { pow, sub, sym } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { MeshHistory } from "./history.js";
import { rateOf } from "./rate.js";
import { estimateOn, refine, searchMesh } from "./search.js";

type Time = NonNullable<Problem["time"]>;

/** The share of a species' initial data, in L², that a first mesh may miss without a warning. */
const MOST_MISSED = 0.5;

export class AdaptiveSegments implements Segments {
  readonly history: MeshHistory;

  constructor(
    private readonly context: StudyContext,
    private readonly settings: AdaptSettings,
    private readonly time: Time,
  ) {
    this.history = new MeshHistory(context.problem.model.species);
  }

  async next(previous?: Run): Promise<Segment> {
    const { context, settings, history } = this;
    // A fault in a report should show before any work is done.
    if (!previous) (await context.discretise()).arena.dispose();
    const start = previous?.t ?? this.time.start;
    const end = settings.times.find((t) => t > start) ?? this.time.end;
    const time = { ...this.time, start, end };
    const search = { context, settings, history, problem: { ...context.problem, time }, t: end };
    const { system, initial, marks } = await searchMesh(search, async (domain) => {
      const system = await context.discretise({ ...search.problem, domain });
      const initial = previous ? this.transferred(previous, system) : context.initialState(system);
      return { system, initial, estimates: await this.tryOut(system, domain, time, initial) };
    });
    if (!previous) this.warnOfMissedData(system, initial);
    const refinements = marks.map((cells, level): [string, Float64Array] => [
      `marks${level}`,
      Float64Array.from(cells),
    ]);
    const vectors = { history: history.save(), ...Object.fromEntries(refinements) };
    return { system, initial, memento: { numbers: { start, end, levels: marks.length }, vectors } };
  }

  async restore({ numbers: { start, end, levels }, vectors }: Snapshot): Promise<Segment> {
    const { context, settings } = this;
    this.history.restore(vectors.history);
    let { domain } = context.problem;
    for (let level = 0; level < levels; level++)
      domain = refine(domain, Int32Array.from(vectors[`marks${level}`]), settings);
    const time = { ...this.time, start, end: Math.min(end, this.time.end) };
    const system = await context.discretise({ ...context.problem, domain, time });
    return {
      system,
      initial: system.arena.vector(system.size),
      memento: { numbers: { start, end, levels }, vectors },
    };
  }

  private transferred({ system: source, t, state }: Run, system: System): Vector {
    if (!system.capabilities.transfer)
      throw new InputError("This discretisation cannot move a state to another mesh.", { path: ["adapt"] });
    const out = system.arena.vector(system.size);
    system.capabilities.transfer(source, t, state, this.settings.transfer, out);
    return out;
  }

  /** Runs through an interval unobserved. There are no estimates if that fails. */
  private async tryOut(
    system: System,
    domain: Domain,
    time: Time,
    initial: Vector,
  ): Promise<(readonly ErrorEstimate[])[]> {
    const { context, settings } = this;
    const span = time.end - time.start;
    const run = context.start(system, undefined, { initial, quiet: true });
    const estimates: (readonly ErrorEstimate[])[] = [];
    for (let left = settings.checks - 1; left >= 0; left--) {
      try {
        await run.advance(time.end - (left * span) / settings.checks);
      } catch (error) {
        if (!SolveError.is(error) || context.signal?.aborted) throw error;
        return [];
      }
      const { t, state: u } = run;
      const rate = rateOf(system, context.services, { t, u, span });
      estimates.push(await estimateOn(context.problem, settings, { system, domain, t, u, rate }));
    }
    return estimates;
  }

  /** No residual shows data that fall between the nodes. */
  private warnOfMissedData(system: System, u: Vector): void {
    for (const { name, region, initial, uniform } of this.context.problem.model.species) {
      if (uniform || initial.kind === "number") continue;
      const [missed, whole] = [sub(sym(name), initial), initial].map((part) =>
        system.fields.observe({ kind: "accurate-integral", formula: pow(part, 2), region })(
          this.time.start,
          u,
        ),
      );
      if (missed > MOST_MISSED ** 2 * whole)
        this.context.services.logger.warn(
          `The first mesh misses much of the initial data of ${name}. Give the domain more cells, or start adapt.times earlier.`,
        );
    }
  }
}
