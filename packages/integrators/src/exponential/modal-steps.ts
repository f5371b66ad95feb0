import type { Eigenbasis, Stepper, StepperContext } from "@morphogen/core";
import { axpy, combine, multiplyEntries } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { ModalForm } from "./modal-form.js";
import { phi } from "./phi.js";

/** out += a·x, entry by entry. */
function addProduct(a: Vector, x: Vector, scratch: Vector, out: Vector): void {
  multiplyEntries(a, x, scratch);
  axpy(1, scratch, out);
}

export function modalEuler(context: StepperContext, basis: Eigenbasis, shift: number): Stepper {
  const form = new ModalForm(context, basis, [(z) => Math.exp(z), (z, dt) => dt * phi(1, z)], shift);
  const slope = context.arena.vector(context.system.size);
  return {
    order: 1,
    reset: () => form.reset(),
    attempt({ t, dt, u, next }) {
      const [decay, weight] = form.coefficients(dt);
      form.nonlinear(t, u, slope);
      form.basis.toCoefficients(u, next);
      multiplyEntries(decay, next, next);
      addProduct(weight, slope, slope, next);
      form.basis.fromCoefficients(next, next);
    },
  };
}

export function modalEtdrk4(context: StepperContext, basis: Eigenbasis): Stepper {
  const form = new ModalForm(context, basis, [
    (z) => Math.exp(z / 2),
    (z, dt) => (dt / 2) * phi(1, z / 2),
    (z, dt) => dt * (phi(1, z) - 3 * phi(2, z) + 4 * phi(3, z)),
    (z, dt) => dt * (2 * phi(2, z) - 4 * phi(3, z)),
    (z, dt) => dt * (4 * phi(3, z) - phi(2, z)),
  ]);
  const [decayed, a, n1, n2, n3, n4, scratch] = Array.from({ length: 7 }, () =>
    context.arena.vector(context.system.size),
  );

  return {
    order: 4,
    reset: () => form.reset(),
    attempt({ t, dt, u, next }) {
      const [halfDecay, halfWeight, first, middle, last] = form.coefficients(dt);
      const halfStep = (from: Vector, slope: Vector, out: Vector): void => {
        multiplyEntries(halfWeight, slope, scratch);
        combine(1, from, 1, scratch, out);
      };
      const slopeAt = (time: number, coefficients: Vector, out: Vector): void => {
        form.basis.fromCoefficients(coefficients, next);
        form.nonlinear(time, next, out);
      };

      form.basis.toCoefficients(u, decayed);
      multiplyEntries(halfDecay, decayed, decayed);
      form.nonlinear(t, u, n1);
      halfStep(decayed, n1, a);
      slopeAt(t + dt / 2, a, n2);
      halfStep(decayed, n2, next);
      slopeAt(t + dt / 2, next, n3);
      multiplyEntries(halfDecay, a, a);
      combine(2, n3, -1, n1, n4);
      halfStep(a, n4, a);
      slopeAt(t + dt, a, n4);

      multiplyEntries(halfDecay, decayed, next);
      axpy(1, n3, n2);
      addProduct(first, n1, scratch, next);
      addProduct(middle, n2, scratch, next);
      addProduct(last, n4, scratch, next);
      form.basis.fromCoefficients(next, next);
    },
  };
}
