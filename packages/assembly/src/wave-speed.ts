import type { Species } from "@morphogen/core";
import { add, apply, differentiate, isZero, mul, substitute, sym, type Expr } from "@morphogen/expr";

/** The speed (b·u)′ of a disturbance, which differs from b, even in its sign, where b depends on u itself. */
export interface Waves {
  /** At the value that the species' name stands for. */
  readonly speed: Expr;
  /** The largest magnitude among that and the speeds on the two sides of a face. */
  readonly fastest: Expr;
}

/** Nothing if disturbances just move with the flow. */
export function wavesOf(
  { name, form }: Species,
  velocity: Expr,
  sides: readonly [Expr, Expr],
): Waves | undefined {
  const slope = differentiate(velocity, name);
  if (form !== "conservative" || isZero(slope)) return undefined;
  const speed = add(velocity, mul(sym(name), slope));
  const [left, right] = sides.map((side) => apply("abs", substitute(speed, { [name]: side })));
  return { speed, fastest: apply("max", apply("abs", speed), apply("max", left, right)) };
}
