// What the page and its worker say to each other. A worker serves one run at a time.
import type { DisplayMesh, FreeParameter, Json, Piece, Plot, Summary } from "@morphogen/core";

/** The name of the model's text in messages. */
export const MODEL_FILE = "model";

/** By the path that a model gives, or by a plain file name. */
export type FileStore = ReadonlyMap<string, Uint8Array>;

/** Where a run has ended, so that another can go on from there. */
export interface Arrival {
  readonly t: number;
  readonly span: number;
  readonly state: Float64Array;
}

/** One touch of the brush. It adds `amount` at the centre, falling smoothly to nothing at `radius`. */
export interface Dab {
  readonly species: string;
  readonly centre: readonly number[];
  readonly radius: number;
  readonly amount: number;
}

export type Order =
  | { readonly kind: "load"; readonly text: string; readonly files: FileStore; readonly from?: Arrival }
  | { readonly kind: "run" | "pause" | "step" | "stop" | "drawn" | "schema" | "archive" }
  /** The least time that a whole run may take. */
  | { readonly kind: "pace"; readonly seconds: number }
  | { readonly kind: "parameter"; readonly name: string; readonly value: number }
  | { readonly kind: "paint"; readonly dab: Dab }
  /** Asks for the dispersion curve of a model, about the uniform state that lies near `levels`. */
  | { readonly kind: "disperse"; readonly text: string; readonly levels: Readonly<Record<string, number>> };

/** What a model turned out to be. */
export interface Outline {
  readonly title?: string;
  readonly study: string;
  /** It is followed step by step, and can be paused and changed. Any other study is only started or stopped. */
  readonly steerable: boolean;
  /** A run that has ended can go on. */
  readonly extensible: boolean;
  readonly parameters: readonly FreeParameter[];
  readonly species: readonly string[];
  readonly paintable: boolean;
  readonly mayFormPatterns: boolean;
  readonly discretisation: string;
  readonly integrator?: string;
}

/** Single numbers at one time. */
export interface Sample {
  readonly t: number;
  readonly reports?: Readonly<Record<string, number>>;
  /** The species that have no extent, by the labels of their curves. */
  readonly courses?: Readonly<Record<string, number>>;
}

/** A piece whose mesh is left out is on the same mesh as in the frame before. */
export type SentPiece = Omit<Piece, "mesh"> & { readonly mesh?: DisplayMesh };

export interface Fault {
  readonly message: string;
  /** In the model's text, counted from 1. */
  readonly line?: number;
  readonly column?: number;
}

export type News =
  | { readonly kind: "outline"; readonly outline: Outline }
  | {
      readonly kind: "frame";
      /** Absent for a steady state. */
      readonly t?: number;
      readonly pieces: readonly SentPiece[];
      readonly samples: readonly Sample[];
    }
  | { readonly kind: "progress"; readonly fraction: number; readonly label: string }
  | { readonly kind: "info" | "warning"; readonly message: string }
  /** The model cannot run. */
  | { readonly kind: "fault"; readonly fault: Fault }
  /** A slider or the brush asked for what cannot be done. The run is as it was. */
  | { readonly kind: "refusal"; readonly message: string }
  | { readonly kind: "done"; readonly summary: Summary; readonly report: string; readonly arrival?: Arrival }
  | { readonly kind: "dispersion"; readonly plot?: Plot; readonly turing: boolean }
  | { readonly kind: "schema"; readonly schema: Json }
  | { readonly kind: "archive"; readonly zip: Uint8Array };

export type Tell = (news: News) => void;
