import type {
  Frame,
  Outcome,
  Piece,
  ReportValues,
  ResultFolder,
  Table,
  WriterSession,
} from "../contracts/index.js";
import type { ResolvedProblem } from "../resolve/problem.js";
import { csvLine, csvText } from "./csv.js";

/** A function is called only once the input has been found sound, so that bad input disturbs no results. */
export type FolderSource = ResultFolder | (() => Promise<ResultFolder>);

/** Collects the series of reports, and writes a run's files as it goes. */
export class Recorder {
  readonly columns: readonly string[];
  rows: number[][] = [];
  latest?: { readonly t: number; readonly reports: ReportValues };
  private opening?: Promise<ResultFolder>;
  private sessions?: readonly WriterSession[];

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly source: FolderSource | undefined,
  ) {
    this.columns = ["t", ...problem.plan.reports.map(({ name }) => name)];
  }

  get series(): Table {
    return { name: "series", title: "Reports", columns: this.columns, rows: this.rows };
  }

  async folder(): Promise<ResultFolder | undefined> {
    return typeof this.source === "function" ? (this.opening ??= this.source()) : this.source;
  }

  /** Takes up the rows of an earlier run. A report that it did not have is NaN there. */
  restore(columns: readonly string[], values: Float64Array): void {
    const places = this.columns.map((name) => columns.indexOf(name));
    this.rows = Array.from({ length: values.length / columns.length }, (_, row) =>
      places.map((place) => (place < 0 ? NaN : values[row * columns.length + place])),
    );
  }

  /** @param pieces Called only if something is to be drawn or written. */
  async record(t: number, reports: ReportValues, pieces: () => readonly Piece[]): Promise<void> {
    const sessions = await this.open();
    const row = [t, ...this.columns.slice(1).map((name) => reports[name])];
    const index = this.rows.push(row) - 1;
    this.latest = { t, reports };
    await (await this.folder())?.append("series.csv", csvLine(row));
    if (!sessions.some((session) => "frame" in session)) return;
    const frame: Frame = { index, t, pieces: pieces() };
    for (const session of sessions) await session.frame?.(frame);
  }

  async finish(outcome: Outcome): Promise<void> {
    const sessions = await this.open();
    const folder = await this.folder();
    for (const table of outcome.tables) await folder?.write(`${table.name}.csv`, csvText(table));
    for (const [name, contents] of Object.entries(outcome.files)) await folder?.write(name, contents);
    await folder?.write("summary.json", `${JSON.stringify(outcome.summary, null, 2)}\n`);
    for (const session of sessions) await session.finish?.(outcome);
  }

  private async open(): Promise<readonly WriterSession[]> {
    const folder = await this.folder();
    if (this.sessions || !folder) return this.sessions ?? [];
    await folder.write("model.yaml", this.problem.text());
    await folder.write("series.csv", csvText(this.series));
    const context = { folder, earlierTimes: this.rows.map(([t]) => t) };
    return (this.sessions = await Promise.all(
      this.problem.output.writers.map(async (writer) => writer.open(context)),
    ));
  }
}
