import { execute, explore, formatError } from "@morphogen/core";
import type {
  Contribution,
  ExecuteOptions,
  ExtensionPoint,
  ModelFile,
  Outcome,
  Plugin,
  StudyContext,
} from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import fc from "fast-check";
import { stringify } from "yaml";

export interface LawOptions {
  /** The options of the contribution under test, as in a model file. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** @defaultValue 1 */
  readonly seed?: number;
  /** How many random cases each law tries. @defaultValue 20 */
  readonly runs?: number;
  /** How a model file would load the plugin. A failing case then lists it under `plugins`. */
  readonly specifier?: string;
  /** Other plugins that the cases need, and services such as `files`. */
  readonly plugins?: readonly Plugin[];
  readonly services?: ExecuteOptions["services"];
}

const DEFAULT_SEED = 1;
export const DEFAULT_RUNS = 20;

/** A law does not hold. */
export class LawViolation extends Error {
  override readonly name = "LawViolation";

  /** @param modelFile The smallest failing case that was found, as YAML that `morphogen run` takes. */
  constructor(
    readonly law: string,
    readonly seed: number,
    readonly modelFile: string,
    summary: string,
  ) {
    super(`${summary}\nSeed: ${seed}. The smallest failing case, as a model file:\n\n${modelFile}`);
  }
}

/** Throws, inside a law, unless the condition holds. A comparison with NaN does not. */
export function demand(condition: boolean, complaint: () => string): void {
  if (!condition) throw new Error(complaint());
}

/** Runs models with one contribution under test, beside the default plugins. */
export class Bench {
  private readonly plugins: readonly Plugin[];

  constructor(
    point: ExtensionPoint,
    private readonly subject: Contribution,
    readonly settings: LawOptions,
  ) {
    // The subject takes the place of any other of its name, so that a changed built-in can be tested too.
    const others = [...new Set([...defaultPlugins, ...(settings.plugins ?? [])])].map((plugin) => ({
      ...plugin,
      [point]: plugin[point]?.filter(({ name }) => name !== subject.name),
    }));
    this.plugins = [...others, { name: "under test", [point]: [subject] }];
  }

  /** The subject as a slot of a model file. */
  get slot(): { type: string } {
    return { type: this.subject.name, ...this.settings.options };
  }

  run(description: ModelFile, more: Partial<ExecuteOptions> = {}): Promise<Outcome> {
    const services = { ...this.settings.services, ...more.services };
    return execute({ description }, { ...more, plugins: this.plugins, services });
  }

  /** Runs a model that must succeed, its `expect` included. */
  async solve(description: ModelFile, more?: Partial<ExecuteOptions>): Promise<Outcome> {
    const outcome = await this.run(description, more);
    demand(outcome.summary.status === "ok", () => outcome.summary.error ?? "");
    return outcome;
  }

  explore<Result>(description: ModelFile, work: (context: StudyContext) => Promise<Result>): Promise<Result> {
    return explore({ description }, { plugins: this.plugins, services: this.settings.services }, work);
  }

  /** Tries `check` on random models, and throws `LawViolation` with the smallest one that fails. */
  async assert(
    law: string,
    models: fc.Arbitrary<ModelFile>,
    check: (model: ModelFile) => Promise<void>,
    mostRuns = Infinity,
  ): Promise<void> {
    const { seed = DEFAULT_SEED, runs = DEFAULT_RUNS, specifier } = this.settings;
    const details = await fc.check(fc.asyncProperty(models, check), {
      seed,
      numRuns: Math.min(runs, mostRuns),
    });
    if (!details.failed) return;
    const model = {
      title: `A case against the law "${law}"`,
      ...(specifier && { plugins: [specifier] }),
      ...details.counterexample?.[0],
    };
    const summary = `"${this.subject.name}" breaks the law "${law}": ${formatError(details.errorInstance)}`;
    throw new LawViolation(
      law,
      seed,
      stringify(model, { aliasDuplicateObjects: false, lineWidth: 0 }),
      summary,
    );
  }
}

/** One report at every output time. */
export function seriesOf({ series }: Outcome, report: string): number[] {
  return series.rows.map((row) => Number(row[series.columns.indexOf(report)]));
}
