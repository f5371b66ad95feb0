import type { Frame, WriterContext } from "@morphogen/core";

export interface Remembered<Data> {
  readonly index: number;
  readonly t: number;
  readonly data: Data;
}

/** Lines that a kill cut short are passed over. */
function parseLines<Data>(bytes: Uint8Array | undefined): Remembered<Data>[] {
  const lines = new TextDecoder().decode(bytes).split("\n");
  return lines.flatMap((line) => {
    try {
      return [JSON.parse(line) as Remembered<Data>];
    } catch {
      return [];
    }
  });
}

/**
 * Remembers something of evenly spaced frames, halving them whenever there are too many. They are kept in
 * the result folder too, so a run that is restarted ends with the same ones. `Data` must survive JSON.
 */
export class History<Data> {
  private entries: Remembered<Data>[] = [];
  private stored = false;

  private constructor(
    private readonly context: WriterContext,
    private readonly file: string,
  ) {}

  static async open<Data>(context: WriterContext, name: string): Promise<History<Data>> {
    const history = new History<Data>(context, `.history/${name}.jsonl`);
    const frames = context.earlierTimes.length;
    if (frames > 0) {
      history.entries = parseLines<Data>(await context.folder.read(history.file)).filter(
        ({ index }) => index < frames,
      );
    }
    return history;
  }

  /** Calls `describe` only if the frame is among the `limit` that are kept. */
  async offer({ index, t }: Frame, limit: number, describe: () => Data): Promise<void> {
    let stride = 1;
    while (index >= stride * limit) stride *= 2;
    if (index % stride !== 0) return;
    const entry = { index, t, data: describe() };
    const kept = this.entries.filter((earlier) => earlier.index % stride === 0 && earlier.index < index);
    const onlyGrows = this.stored && kept.length === this.entries.length;
    this.entries = [...kept, entry];
    this.stored = true;
    const lines = (onlyGrows ? [entry] : this.entries).map((line) => `${JSON.stringify(line)}\n`).join("");
    await (onlyGrows
      ? this.context.folder.append(this.file, lines)
      : this.context.folder.write(this.file, lines));
  }

  /** The frames that were kept, always ending with `last`. */
  upTo(last: Frame, describe: () => Data): Remembered<Data>[] {
    if (this.entries.at(-1)?.index === last.index && this.entries.at(-1)?.t === last.t) return this.entries;
    const earlier = this.entries.filter(({ index, t }) => index < last.index || t < last.t);
    return [...earlier, { index: last.index, t: last.t, data: describe() }];
  }
}
