import type { Waves } from "@morphogen/assembly";
import { add, apply, div, isZero, mul, neg, sub, ZERO, type Expr } from "@morphogen/expr";
import type { GridOptions } from "../options.js";

/** A field about a face: its mean and jump there, and its jumps across the faces before and after. */
export interface FaceValues {
  readonly mean: Expr;
  readonly jump: Expr;
  readonly behind: Expr;
  readonly ahead: Expr;
  /** Whether the node before, and the node after, lies beside a wall. */
  readonly besideWall: readonly [Expr, Expr];
}

export function positivePart(value: Expr): Expr {
  return apply("max", value, 0);
}

/** The harmonic mean of two jumps of one sign, and otherwise zero (van Leer, 1974). */
function limited(a: Expr, b: Expr): Expr {
  return apply("if", apply(">", mul(apply("sign", a), b), 0), mul(2, a, div(b, add(a, b))), 0);
}

/**
 * b·u at a face. Up to a cell Péclet number of 2 the mean is used, which is second order and cannot oscillate
 * there. The excess speed carries a value reconstructed from upwind instead.
 * @param conductance D/h.
 * @param waves If b depends on u, these say where upwind is. A biased value would then let a wrong shock stand.
 */
export function convectiveFlux(
  kind: GridOptions["convection"],
  velocity: Expr,
  conductance: Expr,
  face: FaceValues,
  waves?: Waves,
): Expr {
  if (isZero(velocity)) return ZERO;
  const correction = (forward: Expr, upwindJump: Expr, meetsWall: Expr): Expr => {
    const excess = positivePart(sub(forward, mul(2, conductance)));
    if (kind === "upwind") return mul(excess, neg(face.jump));
    if (kind === "limited" || waves) return mul(excess, sub(limited(upwindJump, face.jump), face.jump));
    // A third of the speed gives the third-order upwind-biased value (van Leer, 1977). That still
    // looks downwind, which must not be where a closed wall piles the species up.
    const share = apply("if", meetsWall, 1, 1 / 3);
    return mul(apply("min", excess, mul(share, positivePart(forward))), sub(upwindJump, face.jump));
  };
  const signal = waves?.speed ?? velocity;
  // Where the speed varies across the face, the rest of the fastest is damped too (Rusanov, 1961).
  const undamped = waves && sub(waves.fastest, apply("max", apply("abs", signal), mul(2, conductance)));
  return add(
    mul(velocity, face.mean),
    undamped ? mul(-0.5, positivePart(undamped), face.jump) : ZERO,
    mul(
      0.5,
      add(
        correction(signal, face.behind, face.besideWall[1]),
        correction(neg(signal), face.ahead, face.besideWall[0]),
      ),
    ),
  );
}
