// Solves a tissue cell by cell. Where cells share unknowns, each takes a part of the shared entries, and they are
// joined by Robin conditions whose fluxes come from the neighbours' residuals (Lions, 1990).
import { InputError, type Block } from "@morphogen/core";
import {
  matrixFromTriplets,
  NumericalError,
  type Factorisation,
  type LinearSolver,
  type SparseMatrix,
  type SparsePattern,
} from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { FemOptions } from "../options.js";

export interface SweepSetup extends Pick<FemOptions, "coupling" | "sweepTolerance" | "maxSweeps" | "robin"> {
  /** The cells of each unknown. */
  readonly cells: readonly (readonly number[])[];
  readonly blocks: readonly Block[];
  /** What each unknown counts for in an L² norm. */
  readonly weights: Float64Array;
  readonly direct: LinearSolver;
  /** The fields that the next solve will change, if they are known. Changes are measured against them. */
  fields(): Float64Array | undefined;
  readonly report: (sweeps: number) => void;
}

/** An entry of the whole matrix, by its position there, in one of a cell's rows. */
interface Entry {
  readonly row: number;
  readonly column: number;
  readonly position: number;
}

interface Cell {
  readonly rows: readonly number[];
  readonly matrix: SparseMatrix;
  readonly factors: Factorisation;
  readonly work: Vector;
  /** For each entry of `matrix`, its position in the whole matrix and the share that this cell takes. */
  readonly inner: readonly (Entry & { readonly share: number })[];
  /** Entries that multiply other cells' unknowns. */
  readonly outer: readonly Entry[];
  /** For each shared unknown and each neighbour there: the Robin data that come in and go out, by their numbers. */
  readonly robins: readonly { row: number; diagonal: number; incoming: number; outgoing: number }[];
}

/** A field that is this small in a cell, relative to its largest, need not converge relative to itself. */
const NEGLIGIBLE = 1e-3;

export class Sweeps implements Factorisation {
  readonly method: string;
  private readonly cells: readonly Cell[];
  private readonly blockOfRow: Int32Array;
  private readonly robinNumbers = new Map<string, number>();
  private robinTerms = new Float64Array(0);
  private whole?: SparseMatrix;

  constructor(
    private readonly arena: Arena,
    private readonly pattern: SparsePattern,
    private readonly setup: SweepSetup,
  ) {
    this.method = `${setup.coupling} sweeps`;
    this.blockOfRow = new Int32Array(pattern.rows);
    setup.blocks.forEach(({ start, size }, block) => this.blockOfRow.fill(block, start, start + size));
    const rows: number[][] = [];
    setup.cells.forEach((own, row) => own.forEach((cell) => (rows[cell] ??= []).push(row)));
    this.cells = rows.flatMap((own, cell) => this.cellOf(cell, own));
  }

  factorise(whole: SparseMatrix): void {
    this.whole = whole;
    this.robinTerms = new Float64Array(this.robinNumbers.size);
    for (const { matrix, factors, inner, robins } of this.cells) {
      const [values, own] = [whole.entries.values, matrix.entries.values];
      inner.forEach(({ position, share }, at) => (own[at] = share * values[position]));
      for (const { diagonal, incoming } of robins) {
        this.robinTerms[incoming] =
          this.setup.robin * inner[diagonal].share * values[inner[diagonal].position];
        own[diagonal] += this.robinTerms[incoming];
      }
      factors.factorise(matrix);
    }
  }

  solve(b: Vector, x: Vector): void {
    const { coupling, maxSweeps, report } = this.setup;
    const [right, solution] = [b.values.slice(), new Float64Array(b.length)];
    const fields = this.setup.fields() ?? solution;
    const data = new Float64Array(this.robinTerms.length);
    for (let sweep = 1; sweep <= maxSweeps; sweep++) {
      const known = coupling === "jacobi" ? solution.slice() : solution;
      const progress = this.cells.map((cell) => this.update(cell, { right, known, solution, data, fields }));
      if (!solution.every(Number.isFinite)) break;
      if (!this.hasSettled(progress)) continue;
      report(sweep);
      return x.values.set(solution);
    }
    report(maxSweeps);
    throw new NumericalError(
      "not-converged",
      `The ${coupling} sweeps did not converge within maxSweeps = ${maxSweeps}; raise it, or use monolithic coupling`,
    );
  }

  /** Adjoints are rare, so they are solved whole. */
  solveTransposed(b: Vector, x: Vector): void {
    const { whole, pattern, setup } = this;
    if (!whole) throw new Error("Nothing has been factorised");
    this.arena.withScratch((arena) => {
      const factors = setup.direct.analyse(arena, pattern, {
        blockSizes: setup.blocks.map(({ size }) => size),
      });
      factors.factorise(whole);
      factors.solveTransposed(b, x);
    });
  }

  /** Solves one cell. Returns, for each block, the squared norms of its change and of its values. */
  private update(
    cell: Cell,
    { right, known, solution, data, fields }: Record<string, Float64Array>,
  ): Float64Array {
    const { rows, work, factors, outer, robins } = cell;
    const [entries, load] = [this.whole?.entries.values ?? [], work.values];
    rows.forEach((row, at) => (load[at] = right[row] / this.setup.cells[row].length));
    for (const { row, column, position } of outer) load[row] -= entries[position] * known[column];
    for (const { row, incoming } of robins) load[row] += data[incoming];
    factors.solve(work, work);
    const { values } = work;
    for (const { row, incoming, outgoing } of robins)
      data[outgoing] = 2 * this.robinTerms[incoming] * values[row] - data[incoming];
    const { weights } = this.setup;
    const norms = new Float64Array(2 * this.setup.blocks.length);
    rows.forEach((row, at) => {
      norms[2 * this.blockOfRow[row]] += weights[row] * (values[at] - solution[row]) ** 2;
      solution[row] = values[at];
      norms[2 * this.blockOfRow[row] + 1] += weights[row] * Math.max(values[at] ** 2, fields[row] ** 2);
    });
    return norms;
  }

  private hasSettled(progress: readonly Float64Array[]): boolean {
    return this.setup.blocks.every((_, block) => {
      const floor =
        NEGLIGIBLE ** 2 * progress.reduce((most, norms) => Math.max(most, norms[2 * block + 1]), 0);
      return progress.every(
        (norms) => norms[2 * block] <= this.setup.sweepTolerance ** 2 * Math.max(floor, norms[2 * block + 1]),
      );
    });
  }

  private robinNumber(row: number, to: number, from: number): number {
    const key = `${row} ${to} ${from}`;
    if (!this.robinNumbers.has(key)) this.robinNumbers.set(key, this.robinNumbers.size);
    return this.robinNumbers.get(key) ?? 0;
  }

  private cellOf(cell: number, rows: readonly number[]): Cell {
    const { arena, pattern, setup } = this;
    const local = new Map(rows.map((row, at) => [row, at]));
    const [rowStart, columns] = [pattern.rowStart.values, pattern.column.values];
    const [inner, outer, robins] = [
      [] as Cell["inner"][number][],
      [] as Entry[],
      [] as Cell["robins"][number][],
    ];
    rows.forEach((own, row) => {
      for (let position = rowStart[own]; position < rowStart[own + 1]; position++) {
        const [other, column] = [columns[position], local.get(columns[position])];
        const sharers = setup.cells[own].filter((one) => setup.cells[other].includes(one));
        if (sharers.length === 0 && setup.coupling === "robin-robin")
          throw new InputError('Robin–Robin cannot split this model into cells. Use "gauss-seidel".');
        if (sharers.length === 0) outer.push({ row, column: other, position });
        if (column === undefined) continue;
        for (const neighbour of other === own ? sharers.filter((one) => one !== cell) : []) {
          const [incoming, outgoing] = [
            this.robinNumber(own, cell, neighbour),
            this.robinNumber(own, neighbour, cell),
          ];
          robins.push({ row, diagonal: inner.length, incoming, outgoing });
        }
        inner.push({ row, column, position, share: 1 / sharers.length });
      }
    });
    const [row, column] = [inner.map((entry) => entry.row), inner.map((entry) => entry.column)];
    const matrix = matrixFromTriplets(arena, rows.length, rows.length, {
      row,
      column,
      value: row.map(() => 0),
    });
    const blockSizes = setup.blocks.map(
      (_, block) => rows.filter((own) => this.blockOfRow[own] === block).length,
    );
    const factors = setup.direct.analyse(arena, matrix.pattern, {
      blockSizes: blockSizes.filter((size) => size > 0),
    });
    return { rows, matrix, factors, work: arena.vector(rows.length), inner, outer, robins };
  }
}
