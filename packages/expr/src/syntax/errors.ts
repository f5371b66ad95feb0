/** A formula cannot be read or resolved. */
export class FormulaError extends Error {
  override readonly name = "FormulaError";

  /** @param offset Where in the formula's text, counted from 0. */
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}
