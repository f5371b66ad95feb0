import type { System } from "@morphogen/core";
import { fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** S(t, u): `u` itself where S is the identity, and otherwise `scratch`, filled. */
export function stored(system: System, t: number, u: Vector, scratch: Vector): Vector {
  if (system.storage.identity) return u;
  fill(0, scratch);
  system.storage.accumulate(t, u, 1, scratch);
  return scratch;
}
