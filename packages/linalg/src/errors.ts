export type NumericalFailure = "singular" | "not-positive-definite" | "not-converged" | "not-finite";

/** A factorisation or an iteration failed, so there is no result. */
export class NumericalError extends Error {
  override readonly name = "NumericalError";

  /** @param row The unknown at fault, where one is known. */
  constructor(
    readonly failure: NumericalFailure,
    message: string,
    readonly row?: number,
  ) {
    super(message);
  }
}

export function singularError(row: number): NumericalError {
  return new NumericalError(
    "singular",
    "The matrix is singular, so the solution is not unique or does not exist",
    row,
  );
}
