import type { StudyContext } from "@morphogen/core";
import { ONE, ZERO } from "@morphogen/expr";
import { nearestEigenpairs } from "@morphogen/linalg";
import type { Box } from "@morphogen/mesh";
import type { Dispersion, Wave } from "./dispersion.js";

const NEIGHBOURS = 8;

/** A wave that fits the domain. On a box it has a number for each axis. */
export interface Mode extends Wave {
  readonly numbers?: readonly number[];
}

type Candidate = Omit<Mode, "rate">;

/** The cosines, or Fourier waves, just below and just above a squared wavenumber, of those that the cells resolve. */
function boxModesAround({ axes }: Box, target: number): Candidate[] {
  let below: Candidate = { k2: 0, numbers: axes.map(() => 0) };
  let above: Candidate = { k2: Infinity };
  const visit = (numbers: number[], k2: number): void => {
    const axis = axes.at(numbers.length);
    if (!axis) {
      if (k2 <= target && k2 > below.k2) below = { k2, numbers };
      if (k2 > target && k2 < above.k2) above = { k2, numbers };
      return;
    }
    const unit = ((axis.periodic ? 2 : 1) * Math.PI) / (axis.to - axis.from);
    for (
      let m = 0;
      m <= (axis.periodic ? axis.cells / 2 : axis.cells - 1) && k2 + (m * unit) ** 2 < above.k2;
      m++
    ) {
      visit([...numbers, m], k2 + (m * unit) ** 2);
    }
  };
  visit([], 0);
  return above.numbers ? [below, above] : [below];
}

/** Eigenvalues of the scheme's own −Δ near each target. */
async function laplacianModesAround(context: StudyContext, targets: readonly number[]): Promise<Candidate[]> {
  const { problem, services } = context;
  const species = [
    { ...problem.model.species[0], diffusion: { kind: "scalar", value: ONE } as const, reaction: ZERO },
  ];
  const system = await context.discretise({
    ...problem,
    model: { ...problem.model, species, exchanges: [], transport: undefined },
    bindings: { ...problem.bindings, transport: undefined },
  });
  const { arena, storage, terms, size } = system;
  const u = arena.vector(size);
  const [mass, laplacian] = [storage, terms[0]].map((operator) => operator.jacobian?.(0, u));
  if (!mass || !laplacian) return [];
  const options = {
    mass,
    count: Math.min(NEIGHBOURS, size),
    solver: services.linearSolver,
    hints: { blockSizes: system.blocks.map((block) => block.size) },
  };
  const found = targets.flatMap((k2) => nearestEigenpairs(arena, laplacian, { ...options, shift: -k2 }));
  arena.dispose();
  return found.map(({ value }) => ({ k2: Math.max(0, -value.real) }));
}

/** Of the waves that fit the domain, the one that grows fastest. It lies next to a peak of the curve, or at 0. */
export async function fastestMode(context: StudyContext, dispersion: Dispersion): Promise<Mode> {
  const { box, dimension } = context.problem.domain;
  const targets = dispersion.peaks().map(({ k2 }) => k2);
  let candidates: Candidate[] = targets.map((k2) => ({ k2 }));
  if (box) candidates = targets.flatMap((k2) => boxModesAround(box, k2));
  else if (dimension > 0 && targets.length > 0) candidates = await laplacianModesAround(context, targets);

  const modes = [{ k2: 0, numbers: box?.axes.map(() => 0) }, ...candidates].map((mode) => ({
    ...mode,
    ...dispersion.at(mode.k2),
  }));
  return modes.reduce((best, mode) => (mode.rate > best.rate ? mode : best));
}
