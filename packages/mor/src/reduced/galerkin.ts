import { InputError } from "@morphogen/core";
import type { Fields, Operator, ReducedSystem, Services, Storage, System } from "@morphogen/core";
import { axpy } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Columns } from "../dense/columns.js";
import { BlockBasis } from "./block-basis.js";
import { denseMatrix, precomputed, projected } from "./operators.js";
import { smallShiftedSolver } from "./small-solver.js";

/** For each block, some of its rows and the weights that turn an operator's values there into reduced ones. */
export type Interpolation = readonly { readonly rows: readonly number[]; readonly weights: Columns }[];

/** All that a reduced system is made of, besides the full one. */
export interface Recipe {
  readonly name: string;
  readonly bases: readonly Columns[];
  /** By the name of the operator. One without an entry is projected in full. */
  readonly interpolations: ReadonlyMap<string, Interpolation>;
}

/** The storage and the terms, by name. */
export function operatorsOf(system: System): [string, Operator][] {
  return [["storage", system.storage], ...system.terms.map((term): [string, Operator] => [term.tag, term])];
}

/** Whether its reduced form cannot be worked out once and for all. */
export function needsInterpolation({ constantJacobian, timeDependent }: Operator): boolean {
  return !constantJacobian || timeDependent;
}

export function refuseIrreducible({ capabilities }: System): void {
  if (!capabilities.ownStep && !capabilities.stepHooks?.settle) return;
  throw new InputError(
    "This discretisation takes steps of its own or moves its mesh, so it has no fixed equations to reduce. Choose another, such as fem with supg.",
  );
}

function interpolated(
  arena: Arena,
  full: System,
  operator: Operator,
  bases: readonly Columns[],
  interpolation: Interpolation,
): Operator {
  const wanted = Int32Array.from(
    full.blocks.flatMap(({ start }, block) => interpolation[block].rows.map((row) => start + row)),
  );
  const restriction = operator.restrict?.(wanted, arena);
  if (!restriction)
    throw new InputError(
      'This discretisation cannot evaluate its terms at a few points, which DEIM needs. Use the reducer "pod".',
    );

  const parts = full.blocks.map(({ start, size }, block) => {
    const own = [...restriction.unknowns]
      .filter((row) => row >= start && row < start + size)
      .map((row) => row - start);
    const { rows, weights } = interpolation[block];
    const test = Columns.zeros(arena, own.length, bases[block].columns);
    rows.forEach((row, index) => {
      const place = own.indexOf(row);
      for (let mode = 0; mode < test.columns; mode++)
        test.column(mode).values[place] = weights.column(mode).values[index];
    });
    return { trial: bases[block].pick(arena, own), test };
  });
  const [trial, test] = [parts.map((part) => part.trial), parts.map((part) => part.test)].map(
    (own) => new BlockBasis(own),
  );
  return projected(arena, { operator: restriction.operator, trial, test });
}

function identity(arena: Arena, size: number): Storage {
  const matrix = denseMatrix(arena, size);
  for (let row = 0; row < size; row++) matrix.entries.values[row * (size + 1)] = 1;
  const flags = { identity: true, linear: true, timeDependent: false, constantJacobian: true };
  return { ...flags, accumulate: (_, a, factor, out) => axpy(factor, a, out), jacobian: () => matrix };
}

/** Reports and pictures see the full state that a reduced one stands for. */
function liftedFields({ fields }: System, basis: BlockBasis, state: Vector): Fields {
  const lifted = (a: Vector): Vector => {
    basis.lift(a, state);
    return state;
  };
  return {
    observe(observation) {
      const measure = fields.observe(observation);
      return (t, a) => measure(t, lifted(a));
    },
    display: (t, a) => fields.display(t, lifted(a)),
    represent(formulas, t, a) {
      fields.represent(formulas, t, state);
      basis.project(state, a);
    },
  };
}

/** d/dt Ψᵀ·S(Ψa) = Σ Ψᵀ·F(Ψa), with orthonormal columns Ψ for each block. */
export function galerkinSystem(
  full: System,
  { name, bases, interpolations }: Recipe,
  services: Services,
): ReducedSystem {
  const arena = full.arena.child();
  const basis = new BlockBasis(bases);
  const size = basis.columns;
  const state = arena.vector(full.size);
  let revision = 0;

  function reduce(key: string, operator: Operator): Operator {
    const interpolation = interpolations.get(key);
    const cheap = interpolation && interpolated(arena, full, operator, bases, interpolation);
    if (cheap && !operator.constantJacobian) return cheap;
    const exact = projected(arena, { operator, trial: basis, test: basis });
    return operator.constantJacobian
      ? precomputed(arena, exact, cheap ?? exact, size, () => revision)
      : exact;
  }

  let start = 0;
  const system: ReducedSystem = {
    arena,
    size,
    blocks: full.blocks.map((block, index) => ({
      ...block,
      start: (start += bases[index].columns) - bases[index].columns,
      size: bases[index].columns,
    })),
    storage: full.storage.identity
      ? identity(arena, size)
      : { ...reduce("storage", full.storage), identity: false },
    terms: full.terms.map((term) => ({ ...reduce(term.tag, term), tag: term.tag })),
    fields: liftedFields(full, basis, state),
    capabilities: { shiftedSolve: (terms, own) => smallShiftedSolver(system, terms, own, services) },
    description: `${name} with ${bases.map(({ columns }) => columns).join(" + ")} modes, of ${full.description}`,
    initial(t, a) {
      full.initial(t, state);
      basis.project(state, a);
    },
    setParameters(values) {
      full.setParameters(values);
      revision++;
    },
    lift: (a, u) => basis.lift(a, u),
    project: (u, a) => basis.project(u, a),
  };
  return system;
}
