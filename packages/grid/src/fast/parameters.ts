import type { Model } from "@morphogen/core";
import { evaluate, type Expr, type ExternalFunctions } from "@morphogen/expr";

/** The present values of a model's parameters. */
export class Parameters {
  readonly values: Record<string, number>;
  /** Counts changes, so that whatever is kept can tell that it is stale. */
  revision = 0;
  private readonly known = new Map<Expr, number>();

  constructor(
    model: Model,
    readonly functions: ExternalFunctions,
  ) {
    this.values = { ...model.parameters };
  }

  set(values: Readonly<Record<string, number>>): void {
    Object.assign(this.values, values);
    this.known.clear();
    this.revision++;
  }

  evaluate(formula: Expr): number {
    const value = this.known.get(formula) ?? evaluate(formula, this.values, this.functions);
    this.known.set(formula, value);
    return value;
  }
}
