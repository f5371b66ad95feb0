// journal.jsonl: a line with the format and the model's fingerprint, then one line of JSON for each entry.
import { describeDifferences } from "../archive.js";
import type { Journal, Json, ResultFolder } from "../contracts/index.js";
import { InputError } from "../errors.js";

export const JOURNAL_FILE = "journal.jsonl";
const FORMAT = 1;

type Fingerprint = Readonly<Record<string, string>>;

/** A journal from another folder, such as that of one shard. */
export interface JournalSource {
  readonly file: string;
  readonly text: string;
}

function entriesOf({ file, text }: JournalSource, fingerprint: Fingerprint): Json[] {
  const refusal = (reason: string, line?: number): InputError =>
    new InputError(`${reason} Start again, or choose another folder.`, { place: { file, line } });
  const lines = text.split("\n").flatMap((line, index, all) => {
    try {
      return line.trim() === "" ? [] : [JSON.parse(line) as Json];
    } catch {
      // A kill can leave half a line at the end, which has no line end.
      if (index === all.length - 1) return [];
      throw refusal("This journal is damaged.", index + 1);
    }
  });
  const [header, ...entries] = lines as [{ format?: unknown; fingerprint?: Fingerprint }?, ...Json[]];
  if (typeof header?.format !== "number")
    throw refusal("This journal is damaged, or is another kind of file.");
  if (header.format !== FORMAT)
    throw refusal(`This journal has format ${header.format}, which this Morphogen cannot read.`);
  const differences = describeDifferences(header.fingerprint ?? {}, fingerprint);
  if (differences) throw refusal(`This journal belongs to another model: ${differences}.`);
  return entries;
}

/** @param folder Called only once the other journals have been found sound. */
export async function openJournal(
  folder: () => Promise<ResultFolder | undefined>,
  fingerprint: Fingerprint,
  { resume = false, merge = [] }: { readonly resume?: boolean; readonly merge?: readonly JournalSource[] },
): Promise<Journal> {
  const others = merge.flatMap((source) => entriesOf(source, fingerprint));
  const target = await folder();
  const bytes = resume ? await target?.read(JOURNAL_FILE) : undefined;
  const own = bytes
    ? entriesOf({ file: JOURNAL_FILE, text: new TextDecoder().decode(bytes) }, fingerprint)
    : [];
  const entries = [...own, ...others];
  const line = (entry: Json): string => `${JSON.stringify(entry)}\n`;
  await target?.write(JOURNAL_FILE, [{ format: FORMAT, fingerprint }, ...entries].map(line).join(""));
  return { entries, add: async (entry) => target?.append(JOURNAL_FILE, line(entry)) };
}
