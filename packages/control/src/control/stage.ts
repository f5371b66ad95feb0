import {
  featuresOf,
  InputError,
  joinSnapshots,
  snapshotPart,
  type IntegralCost,
  type Problem,
  type Snapshot,
  type StudyCheckpoint,
  type StudyContext,
  type System,
} from "@morphogen/core";
import type { Domain } from "@morphogen/mesh";
import { costIntegrals } from "./cost.js";
import { rolesOf, type Roles } from "./models.js";
import type { ControlOptions } from "./options.js";

/** The keys that only say how to go on, and so may change on `--resume`. */
const FREE_KEYS = ["iterations", "tolerance", "optimiser", "storedStates", "taylorTest", "hessian", "solver"];
const CHECKPOINT_MILLISECONDS = 2000;
/** Checkpoints are spaced so that they take no more than this share of a search. */
const CHECKPOINT_SHARE = 0.02;

/** How far the search on each mesh has come. A resumed study finds its earlier meshes solved. */
export class Milestones {
  private readonly reached: Record<string, Snapshot> = {};
  private checkpoint?: Promise<StudyCheckpoint>;
  private count = 0;
  private due = performance.now() + CHECKPOINT_MILLISECONDS;

  constructor(private readonly context: StudyContext) {}

  /** Starts the next search, and gives what an earlier call saved of it. */
  async begin(size: number): Promise<Snapshot | undefined> {
    const { saved } = await (this.checkpoint ??= this.context.openCheckpoint(FREE_KEYS));
    this.count++;
    const own = saved && snapshotPart(saved, String(this.count));
    // Another tolerance may have led to another mesh.
    return own?.vectors.point?.length === size ? own : undefined;
  }

  async keep(snapshot: Snapshot, isLast: boolean): Promise<void> {
    this.reached[this.count] = snapshot;
    const began = performance.now();
    if (!isLast && began < this.due) return;
    const [checkpoint, { numbers, vectors }] = [await this.checkpoint, joinSnapshots(this.reached)];
    const later = checkpoint?.saved;
    await checkpoint?.save({
      numbers: { ...later?.numbers, ...numbers },
      vectors: { ...later?.vectors, ...vectors },
    });
    const now = performance.now();
    this.due = now + Math.max(CHECKPOINT_MILLISECONDS, (now - began) / CHECKPOINT_SHARE);
  }
}

/** The work of the study on one mesh. It owns the systems that it makes. */
export class Stage {
  readonly problem: Problem;
  readonly roles: Roles;
  /** The integrals of each term of the cost. */
  readonly costs: readonly (readonly IntegralCost[])[];
  private readonly systems: System[] = [];

  constructor(
    readonly context: StudyContext,
    readonly options: ControlOptions,
    readonly milestones = new Milestones(context),
    domain: Domain = context.problem.domain,
  ) {
    this.problem = { ...context.problem, domain };
    this.roles = rolesOf(this.problem, options);
    this.costs = costIntegrals(context, options, this.roles);
  }

  async discretise(changes: Partial<Problem> & Pick<Problem, "model">): Promise<System> {
    const problem = { ...this.problem, ...changes };
    const { name, treats, wraps } = problem.discretisation.contribution;
    const untreated = [...featuresOf(problem.model, problem.domain).keys()].find(
      (one) => !treats.includes(one),
    );
    if (untreated && !wraps) {
      throw new InputError(
        `The equations of the optimum need what "${name}" lacks (${untreated}). Use "fem", or the sweeps with "gradient: discrete" on a fixed mesh.`,
        {
          path: ["discretisation"],
        },
      );
    }
    const system = await this.context.discretise(problem);
    this.systems.push(system);
    return system;
  }

  dispose(): void {
    for (const { arena } of this.systems) arena.dispose();
  }
}
