import type { FilePlace } from "@morphogen/mesh";

/** Keys from the root of the model file, such as `["species", "u", "diffusion"]`. */
export type KeyPath = readonly (string | number)[];

export interface InputErrorDetails {
  /** The key at fault. The core turns it into a line and a column. */
  readonly path?: KeyPath;
  /** Where in that key's text, counted in characters. */
  readonly offset?: number;
  /** A place in any file; it takes precedence over `path`. */
  readonly place?: FilePlace;
  readonly cause?: unknown;
}

/** The model, a file or an option cannot be used. The command ends with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    message: string,
    readonly details: InputErrorDetails = {},
  ) {
    super(message, { cause: details.cause });
  }

  /** Also recognises an error from another copy of this package. */
  static is(error: unknown): error is InputError {
    return error instanceof Error && error.name === "InputError";
  }
}

/** The input was sound but the solve failed. The command ends with status 1 and keeps what it wrote. */
export class SolveError extends Error {
  override readonly name = "SolveError";

  static is(error: unknown): error is SolveError {
    return error instanceof Error && error.name === "SolveError";
  }
}
