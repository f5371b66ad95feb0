import { InputError, joinSnapshots, snapshotPart } from "@morphogen/core";
import type { Restartable, System, Term, TermTag } from "@morphogen/core";

export interface Split {
  readonly explicit: readonly Term[];
  readonly implicit: readonly Term[];
}

export function splitTerms(system: System, isExplicit: (term: Term) => boolean): Split {
  return {
    explicit: system.terms.filter(isExplicit),
    implicit: system.terms.filter((term) => !isExplicit(term)),
  };
}

export function splitByTags(system: System, explicit: readonly TermTag[]): Split {
  return splitTerms(system, (term) => explicit.includes(term.tag));
}

export function hasConstraints(system: System): boolean {
  return system.blocks.some((block) => block.algebraic);
}

/** An explicit method cannot meet the constraints of a mixed scheme. */
export function refuseConstraints(system: System, integrator: string): void {
  if (!hasConstraints(system)) return;
  throw new InputError(
    `This discretisation has constraints, which "${integrator}" cannot meet. Use an implicit or IMEX integrator.`,
  );
}

/** Resets, saves and restores several parts as one. */
export function together(parts: Readonly<Record<string, Partial<Restartable>>>): Restartable {
  const entries = Object.entries(parts);
  return {
    reset: () => entries.forEach(([, part]) => part.reset?.()),
    save: () => joinSnapshots(Object.fromEntries(entries.map(([name, part]) => [name, part.save?.()]))),
    restore: (snapshot) => entries.forEach(([name, part]) => part.restore?.(snapshotPart(snapshot, name))),
  };
}
