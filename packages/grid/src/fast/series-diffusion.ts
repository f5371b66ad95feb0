import { crossTerms } from "@morphogen/assembly";
import type { Species, Term } from "@morphogen/core";
import { ZERO, type Expr } from "@morphogen/expr";
import { axpy, copy, multiplyEntries } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { product, shapeOf, type Lattice } from "../lattice/line.js";
import { diffusivity, selfDiffusivity, type Problem } from "../scheme/problem.js";
import { hasFlatWave } from "../scheme/series.js";
import { SeriesDerivative } from "./series-derivative.js";

/** Beyond these, the matrix of a flux of series takes minutes to factorise, or gigabytes to assemble. */
const MOST_NODES = 2500;
const MOST_PRODUCTS = 2 ** 24;

/** Whether such a flux can have a Jacobian matrix, which is nearly full. */
export function affordsMatrix(lattice: Lattice): boolean {
  const shape = shapeOf(lattice);
  return product(shape) <= MOST_NODES && product(shape) * Math.max(...shape) ** 2 <= MOST_PRODUCTS;
}

/** A part of every species' flux along an axis: a coefficient times a slope. */
interface Pull {
  readonly along: number;
  /** The species whose slope it is. Without one, each species takes its own. */
  readonly driver?: number;
  /** Gives the coefficient of each species at the nodes. */
  readonly coefficients: Term;
}

/** Uneven diffusion on the `spectral` stencil, by transforms. It equals the forms of `seriesForms`. */
export class SeriesDiffusion {
  private readonly size: number;
  private readonly derivatives: readonly SeriesDerivative[];
  /** For each axis. */
  private readonly pulls: readonly (readonly Pull[])[];
  private readonly slopes: readonly Vector[];
  private readonly coefficients: Vector;
  private readonly fluxes: Vector;

  /** @param atNodes Makes the term that gives a formula for each species, unless all are zero. */
  constructor(
    arena: Arena,
    private readonly problem: Problem,
    atNodes: (formulaOf: (species: Species) => Expr) => Term | undefined,
  ) {
    const { lattice, model, law } = problem;
    this.size = product(shapeOf(lattice));
    this.derivatives = lattice.map((_, axis) => new SeriesDerivative(arena, lattice, axis));
    const crossings = model.species.map(({ name }) =>
      atNodes((own) =>
        own.name === name
          ? ZERO
          : (crossTerms(law, own.name).find(({ driver }) => driver === name)?.coefficient ?? ZERO),
      ),
    );
    this.pulls = lattice.map((_, axis) => [
      ...lattice.flatMap((_, along): Pull[] => {
        const coefficients = atNodes((own) =>
          along === axis
            ? selfDiffusivity(problem, own, diffusivity(own, axis))
            : diffusivity(own, axis, along),
        );
        return coefficients ? [{ along, coefficients }] : [];
      }),
      ...crossings.flatMap((coefficients, driver) =>
        coefficients ? [{ along: axis, driver, coefficients }] : [],
      ),
    ]);
    const state = (): Vector => arena.vector(this.size * model.species.length);
    [this.slopes, this.coefficients, this.fluxes] = [lattice.map(state), state(), state()];
  }

  readonly accumulate: Term["accumulate"] = (t, u, factor, out) => {
    const { coefficients, fluxes, slopes } = this;
    const species = [...this.problem.model.species.keys()];
    this.derivatives.forEach((derivative, axis) => {
      copy(u, slopes[axis]);
      for (const index of species) derivative.apply(this.partOf(slopes[axis], index), false);
    });
    this.derivatives.forEach((derivative, axis) => {
      fluxes.values.fill(0);
      for (const pull of this.pulls[axis]) {
        coefficients.values.fill(0);
        pull.coefficients.accumulate(t, u, 1, coefficients);
        if (pull.along === axis && pull.driver === undefined)
          this.dampRipples(axis, u.values, factor, out.values);
        for (const index of species) {
          const own = this.partOf(coefficients, index);
          multiplyEntries(own, this.partOf(slopes[pull.along], pull.driver ?? index), own);
        }
        axpy(1, coefficients, fluxes);
      }
      for (const index of species) derivative.apply(this.partOf(fluxes, index), true);
      axpy(-factor, fluxes, out);
    });
  };

  private partOf(state: Vector, species: number): Vector {
    return state.part(species * this.size, this.size);
  }

  /** The shortest wave of each line decays with the mean of the present coefficients there. */
  private dampRipples(axis: number, u: Float64Array, factor: number, out: Float64Array): void {
    const { lattice } = this.problem;
    const { size, spacing } = lattice[axis];
    if (!hasFlatWave(lattice[axis])) return;
    const stride = product(shapeOf(lattice).slice(0, axis));
    const diffusivities = this.coefficients.values;
    for (let line = 0; line < u.length / size; line++) {
      const first = (line - (line % stride)) * size + (line % stride);
      let [wave, total] = [0, 0];
      for (let node = 0, at = first; node < size; node++, at += stride) {
        wave += node % 2 ? -u[at] : u[at];
        total += diffusivities[at];
      }
      const loss = factor * total * wave * (Math.PI / (size * spacing)) ** 2;
      for (let node = 0, at = first; node < size; node++, at += stride) out[at] += node % 2 ? loss : -loss;
    }
  }
}
