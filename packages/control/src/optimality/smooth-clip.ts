import { add, apply, div, mul, pow, sub, type Expr } from "@morphogen/expr";

/** An odd polynomial of degree 7 that joins sign(z) at ±1 with two derivatives, and has its integral (Seymen, 2013). */
function smoothSign(z: Expr): Expr {
  const inside = div(add(mul(35, z), mul(-70, pow(z, 3)), mul(63, pow(z, 5)), mul(-20, pow(z, 7))), 8);
  return apply("if", apply("<", apply("abs", z), 1), inside, apply("sign", z));
}

/** The projection on the bounds. With a `width`, its kinks are rounded within that distance of each bound. */
export function clip(value: Expr, lower?: Expr, upper?: Expr, width?: Expr): Expr {
  const cut = (side: "max" | "min", a: Expr, b?: Expr): Expr => {
    if (!b) return a;
    if (!width) return apply(side, a, b);
    const gap = sub(a, b);
    const rounded = mul(0.5, add(a, b, mul(side === "max" ? 1 : -1, gap, smoothSign(div(gap, width)))));
    return apply("if", apply("<", apply("abs", gap), width), rounded, apply(side, a, b));
  };
  return cut("min", cut("max", value, lower), upper);
}
