import type { Capabilities, Eigenbasis, ShiftedSolver, Term } from "@morphogen/core";
import { fill } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { ControlledSystem } from "./controlled-system.js";

type LinearMap = (from: Vector, to: Vector) => void;

/** Makes maps of the state from maps of the whole system that keep each species to itself. */
function confining({ partition, whole }: ControlledSystem, arena: Arena): (map: LinearMap) => LinearMap {
  const [source, image] = [arena.vector(whole.size), arena.vector(whole.size)];
  return (map) => (from, to) => {
    partition.embed(from, source);
    map(source, image);
    partition.extract(image, to);
  };
}

function confinedSolver(controlled: ControlledSystem, solver: ShiftedSolver, arena: Arena): ShiftedSolver {
  const confined = confining(controlled, arena);
  return {
    method: solver.method,
    shift: (gamma) => solver.shift(gamma),
    solve: confined((b, x) => solver.solve(b, x)),
    solveTransposed: confined((b, x) => solver.solveTransposed(b, x)),
  };
}

function confinedBasis(controlled: ControlledSystem, basis: Eigenbasis, arena: Arena): Eigenbasis {
  const [confined, eigenvalues] = [confining(controlled, arena), arena.vector(controlled.partition.size)];
  return {
    eigenvalues() {
      controlled.partition.extract(basis.eigenvalues(), eigenvalues);
      return eigenvalues;
    },
    toCoefficients: confined((u, out) => basis.toCoefficients(u, out)),
    fromCoefficients: confined((coefficients, out) => basis.fromCoefficients(coefficients, out)),
  };
}

/** The scheme's own step keeps the controls as they are, so they are given their values at its end. */
function ownSteps(controlled: ControlledSystem): Capabilities {
  const { partition, whole } = controlled;
  const { capabilities } = whole;
  if (!capabilities.ownStep) return {};
  const [end, slope, multipliers] = [0, 1, 2].map(() => whole.arena.vector(whole.size));
  return {
    ownStep: (t, dt, u, next) =>
      controlled.taking(next, (all) => capabilities.ownStep?.(t, dt, controlled.join(t + dt, u), all)),
    ownStepTranspose:
      capabilities.ownStepTranspose &&
      (({ t, dt, u, next }, costate, multiplier) => {
        end.values.set(controlled.join(t + dt, next).values);
        fill(0, slope);
        partition.embed(costate, slope);
        capabilities.ownStepTranspose?.(
          { t, dt, u: controlled.join(t + dt, u), next: end },
          slope,
          multipliers,
        );
        partition.extract(slope, costate);
        partition.extract(multipliers, multiplier);
        controlled.onOwnStep?.(t + dt, slope);
      }),
  };
}

/** What the whole system can do, for the state alone. */
export function controlledCapabilities(controlled: ControlledSystem): Capabilities {
  const { capabilities } = controlled.whole;
  const originsOf = (terms: readonly Term[]): Term[] =>
    terms.map((term) => controlled.originOf(term) as Term);
  const quantities = Object.entries(capabilities.quantities ?? {}).map(
    ([name, measure]) => [name, controlled.onState(measure)] as const,
  );
  return {
    ...ownSteps(controlled),
    quantities: Object.fromEntries(quantities),
    shiftedSolve(terms, arena) {
      const solver = capabilities.shiftedSolve?.(originsOf(terms), arena);
      return solver && confinedSolver(controlled, solver, arena);
    },
    eigenbasis(terms, arena) {
      const basis = capabilities.eigenbasis?.(originsOf(terms), arena);
      return basis && confinedBasis(controlled, basis, arena);
    },
    axisTerms: () => capabilities.axisTerms?.()?.map((term) => controlled.restrictTerm(term)),
  };
}
