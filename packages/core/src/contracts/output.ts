import type { Awaitable, Contribution, Json, SlotContext } from "./contribution.js";
import type { Domain } from "@morphogen/mesh";
import type { Piece } from "./fields.js";
import type { InputField } from "./model.js";

/** Where results go. Names are relative, with `/` between folders. */
export interface ResultFolder {
  /** Atomic: a reader sees the old file or the new one, even if the process is killed. */
  write(name: string, contents: string | Uint8Array): Promise<void>;
  append(name: string, text: string): Promise<void>;
  read(name: string): Promise<Uint8Array | undefined>;
}

export interface Frame {
  /** Counts from 0, and goes on counting after a restart. */
  readonly index: number;
  readonly t: number;
  readonly pieces: readonly Piece[];
}

export interface Table {
  /** It is written as `NAME.csv`. */
  readonly name: string;
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (number | string | null)[])[];
}

export interface Plot {
  /** It is written as `NAME.svg`. */
  readonly name: string;
  readonly title: string;
  readonly x: { readonly label: string; readonly logarithmic?: boolean };
  readonly y: { readonly label: string; readonly logarithmic?: boolean };
  readonly curves: readonly {
    readonly label: string;
    readonly x: readonly number[];
    readonly y: readonly number[];
    readonly style?: "line" | "points";
  }[];
}

/** A small picture: three bytes for each pixel, from the top left, in base 64. */
export interface Miniature {
  readonly width: number;
  readonly height: number;
  readonly rgb: string;
  /** The difference between the values that its two end colours stand for. */
  readonly spread: number;
}

/** A plane of two parameters, with a number or a picture at each point; `y` varies fastest. */
export interface Tiling {
  /** It is written as `NAME.png`. */
  readonly name: string;
  readonly title: string;
  readonly x: { readonly label: string; readonly values: readonly string[] };
  readonly y: { readonly label: string; readonly values: readonly string[] };
  readonly values?: readonly (number | null)[];
  /** The height of a tile over its width, where the axes are lengths. Without it the whole map is square. */
  readonly tileAspect?: number;
  readonly pictures?: readonly (Miniature | null)[];
}

export interface Expectation {
  readonly report: string;
  readonly expected: number;
  readonly tolerance: number;
  readonly obtained: number;
  readonly met: boolean;
}

/** The contents of `summary.json`. */
export interface Summary {
  readonly format: 1;
  readonly status: "ok" | "failed";
  readonly title?: string;
  /** Why the status is `failed`. */
  readonly error?: string;
  readonly reports: Readonly<Record<string, number>>;
  readonly expectations?: readonly Expectation[];
  readonly warnings: readonly string[];
  /** The discretisation, the integrator and the study that were used, in words. */
  readonly choices: Readonly<Record<string, string>>;
  readonly stats: {
    readonly unknowns: number;
    readonly steps: number;
    readonly rejectedSteps: number;
    /** All the time after the domain was read. */
    readonly seconds: number;
  };
  readonly results?: Readonly<Record<string, Json>>;
}

/** All that a run found. A failed run has one too. */
export interface Outcome {
  readonly summary: Summary;
  /** `t` and the reports, at every output time. */
  readonly series: Table;
  /** The last good state. */
  readonly final?: Frame;
  readonly tables: readonly Table[];
  readonly plots: readonly Plot[];
  readonly tilings?: readonly Tiling[];
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  /** The resolved model file. */
  readonly modelText: string;
}

export interface WriterContext {
  readonly folder: ResultFolder;
  /** After a restart, the times of the frames that were written before it. Later frames are written again. */
  readonly earlierTimes: readonly number[];
}

/** Writes one run. It keeps no more than a bounded amount in memory, however many frames come. */
export interface WriterSession {
  frame?(frame: Frame): Awaitable<void>;
  finish?(outcome: Outcome): Awaitable<void>;
}

/** A name in `output.formats`. */
export interface Writer extends Contribution {
  /** Whether it is used when the model file lists no formats. */
  readonly byDefault?: boolean;
  open(context: WriterContext): Awaitable<WriterSession>;
  /** Draws a frame small, for a contact sheet. */
  miniature?(frame: Frame): Awaitable<Miniature | undefined>;
}

export interface FieldSource {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The species that wants it, and the field in the file that the user named, if any. */
  readonly species: string;
  readonly field?: string;
  readonly domain: Domain;
  /** How many points along each axis will be sampled. A much finer picture is then averaged, and not thinned out. */
  readonly resolution?: readonly number[];
}

/** Reads `initial: { file }`, and the data of a cost. */
export interface FieldReader extends Contribution {
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  read(source: FieldSource, context: SlotContext): Awaitable<InputField>;
}
