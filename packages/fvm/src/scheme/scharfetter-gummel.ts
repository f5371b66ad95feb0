import type { Waves } from "@morphogen/assembly";
import { add, apply, div, isZero, mul, pow, sub, ZERO, type Expr } from "@morphogen/expr";

/** Beyond this cell Péclet number the flux is upwind, to rounding. */
const UPWIND_FROM = 40;
const SERIES_BELOW = 0.05;

/** Langevin's function, coth z − 1/z. */
function langevin(z: Expr): Expr {
  const square = pow(z, 2);
  const series = [-1 / 4725, 2 / 945, -1 / 45, 1 / 3].reduce(
    (sum: Expr, term) => add(term, mul(square, sum)),
    ZERO,
  );
  const closed = sub(div(1, apply("tanh", z)), div(1, z));
  return apply("if", apply("<", apply("abs", z), SERIES_BELOW), mul(z, series), closed);
}

/**
 * What the flux of Scharfetter and Gummel (1969) adds to the two-point diffusive flux. Their sum is exact for
 * steady flow with constant coefficients, and keeps positivity at any speed.
 * @param conductance D over the distance between the two points.
 * @param waves If the speed depends on the species, the fastest of these is damped as well (Rusanov, 1961).
 */
export function convectiveFlux(speed: Expr, conductance: Expr, left: Expr, right: Expr, waves?: Waves): Expr {
  if (isZero(speed)) return ZERO;
  const size = apply("abs", speed);
  const upwind = sub(mul(0.5, size), conductance);
  const fitted = mul(0.5, speed, langevin(div(speed, mul(2, conductance))));
  const added = isZero(conductance)
    ? upwind
    : apply("if", apply(">=", size, mul(UPWIND_FROM, conductance)), upwind, fitted);
  const damping = waves ? apply("max", added, sub(mul(0.5, waves.fastest), conductance)) : added;
  return sub(mul(speed, 0.5, add(left, right)), mul(damping, sub(right, left)));
}
