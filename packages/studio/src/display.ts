import type { Piece } from "@morphogen/core";
import { formatNumber } from "@morphogen/io/views";
import { part } from "./dom.js";
import type { Dab, News, Sample } from "./messages.js";
import { Plots } from "./panels/plots.js";
import { Stage } from "./views/stage.js";

const MOST_SAMPLES = 4000;

/** Keeps what a run has sent, and shows it on the stage and in the plots. */
export class Display {
  readonly stage: Stage;
  readonly plots = new Plots();
  /** The mean of each field in the run's first frame. */
  levels?: Readonly<Record<string, number>>;
  private pieces: readonly Piece[] = [];
  private history: Sample[] = [];

  constructor(paint: (dab: Dab) => void) {
    this.stage = new Stage(paint);
  }

  /** The old picture stays until there is a new one. */
  restart(): void {
    [this.history, this.levels] = [[], undefined];
  }

  clear(): void {
    this.restart();
    this.stage.clear();
    this.plots.show([], false);
    this.plots.showDispersion(undefined, false);
    part("placeholder").hidden = false;
  }

  /** Resolves when it is drawn. */
  async show({ t, pieces, samples }: Extract<News, { kind: "frame" }>): Promise<void> {
    this.pieces = pieces.map((piece, at) => ({ ...piece, mesh: piece.mesh ?? this.pieces[at].mesh }));
    this.remember(samples);
    const means = pieces.flatMap(({ fields }) =>
      this.levels
        ? []
        : fields.map(
            ({ name, values }) => [name, values.reduce((a, b) => a + b, 0) / values.length] as const,
          ),
    );
    this.levels ??= Object.fromEntries(means);
    part("placeholder").hidden = true;
    part("clock").textContent = t === undefined ? "" : `t = ${formatNumber(t)}`;
    const drawn = this.stage.show(this.pieces, this.history, t);
    this.plots.show(this.history, this.stage.chosen?.shownAs !== "course");
    await drawn;
  }

  private remember(samples: readonly Sample[]): void {
    for (const sample of samples) {
      const last = this.history.at(-1);
      if (last?.t === sample.t) this.history[this.history.length - 1] = { ...last, ...sample };
      else if (!last || last.t < sample.t) this.history.push(sample);
    }
    while (this.history.length > MOST_SAMPLES)
      this.history = this.history.filter((_, at, all) => at % 2 === 0 || at === all.length - 1);
  }
}
