import type { System } from "@morphogen/core";
import { axpy, combine, copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** S(t, u): `u` itself where S is the identity, and otherwise `scratch`, filled. */
export function stored(system: System, t: number, u: Vector, scratch: Vector): Vector {
  if (system.storage.identity) return u;
  scratch.values.fill(0);
  system.storage.accumulate(t, u, 1, scratch);
  return scratch;
}

/** out = base + Σ weight·vector, in as few passes as the non-zero weights need. */
export function sumInto(
  out: Vector,
  base: Vector,
  terms: readonly (readonly [weight: number, vector: Vector])[],
): void {
  let started = false;
  for (const [weight, vector] of terms) {
    if (weight === 0) continue;
    if (started) axpy(weight, vector, out);
    else combine(1, base, weight, vector, out);
    started = true;
  }
  if (!started && base !== out) copy(base, out);
}
