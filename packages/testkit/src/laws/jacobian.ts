import type { Operator, StudyContext } from "@morphogen/core";
import { axpy, combine, maxNorm } from "@morphogen/linalg";
import { demand } from "../bench.js";

const STEP = 1e-6;
const TOLERANCE = 1e-5;

/** Compares the Jacobian of the storage and of each term with a central difference, at the initial state. */
export async function compareJacobians(context: StudyContext): Promise<void> {
  const system = await context.discretise();
  const { arena, size } = system;
  const u = context.initialState(system);
  const [direction, shifted, difference, product, value] = [0, 1, 2, 3, 4].map(() => arena.vector(size));
  const draw = context.services.random.stream(1, 0);
  const scale = maxNorm(u) || 1;
  direction.values.set(direction.values.map(() => scale * (2 * draw() - 1)));

  const operators: [string, Operator][] = [
    ["storage", system.storage],
    ...system.terms.map((term): [string, Operator] => [term.tag, term]),
  ];
  for (const [name, operator] of operators) {
    const jacobian = operator.jacobian?.(0, u);
    demand(jacobian !== undefined, () => `the ${name} has no Jacobian.`);
    for (const vector of [difference, product, value]) vector.values.fill(0);
    jacobian?.multiplyAdd(1, direction, product);
    operator.accumulate(0, u, 1, value);
    for (const sign of [1, -1]) {
      combine(1, u, sign * STEP, direction, shifted);
      operator.accumulate(0, shifted, sign / (2 * STEP), difference);
    }
    const allowed = TOLERANCE * (maxNorm(difference) + 1e-3 * maxNorm(value));
    const expected = maxNorm(difference);
    axpy(-1, product, difference);
    demand(
      maxNorm(difference) <= allowed,
      () =>
        `the Jacobian of the ${name} is off by ${maxNorm(difference)}, where differences give ${expected}.`,
    );
  }
}
