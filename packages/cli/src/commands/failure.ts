import { formatError, InputError, SolveError } from "@morphogen/core";
import { BAD_INPUT, FAILED } from "../exit-status.js";
import { printable } from "../printable.js";

/** Only an error that nobody foresaw, a fault of ours or of a plugin, is shown with its stack. */
export function reportFailure(error: unknown): void {
  const foreseen = InputError.is(error) || SolveError.is(error);
  console.error(foreseen ? printable(formatError(error)) : error);
  process.exitCode = InputError.is(error) ? BAD_INPUT : FAILED;
}
