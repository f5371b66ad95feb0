// A crowd of slow modes, as a species that stays put has, hides faster growth from a search for eigenvalues near 0.
// But implicit steps amplify only what grows, so noise is stepped at every time scale.
import { JacobianSum, type Services, type System } from "@morphogen/core";
import { combine, fill, maxNorm, scale, type Factorisation, type SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** From one probe to the next, the shift falls by this factor. A real rate above the next then gains 14% a step. */
const DESCENT = 8;
const [SETTLING_STEPS, COUNTED_STEPS] = [80, 40];
const SEED = 1;

/** How much noise gains in a step, once it has settled. */
export interface Probe {
  readonly shift: number;
  /** Implicit Euler steps of length 1/shift see real rates best. */
  readonly euler: number;
  /** Trapezoidal steps of twice that length amplify every growing oscillation too. */
  readonly trapezoid: number;
}

export interface Linearisation {
  readonly system: System;
  readonly services: Services;
  readonly t: number;
  readonly u: Vector;
  readonly mass: SparseMatrix;
}

/** Of the step x ← (1 + lead)·(M − J/shift)⁻¹·M·x − lead·x. */
function gainOf({ system, services, mass }: Linearisation, inverse: Factorisation, lead: number): number {
  const draw = services.random.stream(SEED, 0);
  return system.arena.withScratch((scratch) => {
    const x = scratch.vectorOf(Float64Array.from({ length: system.size }, () => draw() - 0.5));
    const image = scratch.vector(system.size);
    let gain = 1;
    for (let step = -SETTLING_STEPS; step < COUNTED_STEPS; step++) {
      fill(0, image);
      mass.multiplyAdd(1, x, image);
      inverse.solve(image, image);
      combine(1 + lead, image, -lead, x, x);
      const size = maxNorm(x);
      if (size === 0) return 0;
      scale(1 / size, x);
      if (step >= 0) gain *= size ** (1 / COUNTED_STEPS);
    }
    return gain;
  });
}

/** At falling shifts between two rates. */
export function probeGrowth(linearisation: Linearisation, fastest: number, slowest: number): Probe[] {
  const { system, services, t, u } = linearisation;
  const hints = { blockSizes: system.blocks.map(({ size }) => size) };
  return system.arena.withScratch((scratch) => {
    const sum = new JacobianSum(scratch, [system.storage, ...system.terms]);
    const probes: Probe[] = [];
    let inverse: Factorisation | undefined;
    for (let shift = fastest; shift > slowest; shift /= DESCENT) {
      const matrix = sum.assemble(t, u, [1, ...system.terms.map(() => -1 / shift)]);
      inverse ??= services.linearSolver.analyse(scratch, matrix.pattern, hints);
      inverse.factorise(matrix);
      probes.push({
        shift,
        euler: gainOf(linearisation, inverse, 0),
        trapezoid: gainOf(linearisation, inverse, 1),
      });
    }
    return probes;
  });
}
