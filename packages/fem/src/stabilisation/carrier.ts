import type { Evaluator } from "@morphogen/assembly";
import { NumericalError } from "@morphogen/linalg";
import { localEdges } from "@morphogen/mesh";
import { tabulate } from "../reference/element.js";
import { lagrangeElement } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { FootFinder } from "./feet.js";
import type { Flow, Problem } from "./problem.js";

/** Carries one species along its flow: ∫ u(x − dt·b)·v, by quadrature. */
export class Carrier {
  private readonly frame: SpeciesFrame;
  private readonly finder: FootFinder;
  private readonly entries: Int32Array;
  private readonly edges: readonly number[][];
  /** The basis at the points of the rule. */
  private readonly table: Float64Array;
  private readonly width: number;
  private readonly weights: Float64Array;
  private readonly positions: readonly Float64Array[];
  /** For each quadrature point, the cell of its foot and the basis there. */
  private readonly footCells: Int32Array;
  private readonly footBasis: Float64Array;

  constructor(
    { layout, context }: Problem,
    readonly flow: Flow,
    evaluator: Evaluator,
  ) {
    const { region, space } = flow.resident;
    const element = lagrangeElement(region.dimension, layout.order);
    // The integrand has kinks, and too weak a rule lets waves grow where there is little diffusion.
    const rule = simplexRule(region.dimension, (region.dimension === 1 ? 4 : 2) * layout.order + 3);
    this.frame = new SpeciesFrame(layout, region, rule, flow.velocity);
    this.finder = new FootFinder(layout.mesh, region, context.domain.box?.axes ?? [], evaluator);
    this.entries = space.entriesOf(region);
    this.edges = layout.order === 2 ? localEdges(region.dimension) : [];
    this.table = tabulate(element, rule.points);
    this.width = element.basis.length;
    this.weights = evaluator.sample(this.frame, this.frame.weight);
    this.positions = this.frame.map.position.map((coordinate) => evaluator.sample(this.frame, coordinate));
    this.footCells = new Int32Array(this.weights.length);
    this.footBasis = new Float64Array(this.weights.length * this.width);
  }

  /** Finds the feet, one Euler step back, with the velocity that the evaluator gives. */
  trace(evaluator: Evaluator, dt: number): void {
    const { frame, finder, positions } = this;
    const velocity = this.flow.velocity.map((component) => evaluator.sample(frame, component));
    const foot: [number, number, number] = [0, 0, 0];
    for (let point = 0; point < this.weights.length; point++) {
      for (let axis = 0; axis < velocity.length; axis++)
        foot[axis] = positions[axis][point] - dt * velocity[axis][point];
      if (!Number.isFinite(foot[0] + foot[1] + foot[2])) {
        throw new NumericalError(
          "not-finite",
          `The velocity of ${this.flow.resident.species.name} is not finite`,
        );
      }
      const first = point % frame.pointsPerElement === 0;
      this.footCells[point] = finder.find(
        foot,
        first ? point / frame.pointsPerElement : this.footCells[point - 1],
      );
      this.storeBasis(finder.barycentric, point * this.width);
    }
  }

  /** Adds the integrals to the unknowns in `out`, for the block `old` with its fixed entries. */
  addLoad(old: Float64Array, out: Float64Array): void {
    const { entries, width, table, footBasis, footCells, weights } = this;
    const { elements, pointsPerElement } = this.frame;
    for (let cell = 0, point = 0; cell < elements; cell++) {
      for (let q = 0; q < pointsPerElement; q++, point++) {
        let value = 0;
        for (let j = 0; j < width; j++)
          value += footBasis[point * width + j] * old[entries[footCells[point] * width + j]];
        for (let i = 0; i < width; i++) {
          const entry = entries[cell * width + i];
          if (entry < out.length) out[entry] += weights[point] * table[q * width + i] * value;
        }
      }
    }
  }

  /** The transpose of `addLoad`, in the unknowns. */
  addTransposed(multiplier: Float64Array, out: Float64Array): void {
    const { entries, width, table, footBasis, footCells, weights } = this;
    const { elements, pointsPerElement } = this.frame;
    for (let cell = 0, point = 0; cell < elements; cell++) {
      for (let q = 0; q < pointsPerElement; q++, point++) {
        let value = 0;
        for (let i = 0; i < width; i++) {
          const entry = entries[cell * width + i];
          if (entry < out.length) value += weights[point] * table[q * width + i] * multiplier[entry];
        }
        for (let j = 0; j < width; j++) {
          const entry = entries[footCells[point] * width + j];
          if (entry < out.length) out[entry] += footBasis[point * width + j] * value;
        }
      }
    }
  }

  /** The Lagrange basis, written out because `tabulate` is too slow for every foot of every step. */
  private storeBasis(λ: Float64Array, at: number): void {
    const { edges, footBasis } = this;
    for (let corner = 0; corner < λ.length; corner++)
      footBasis[at++] = λ[corner] * (edges.length > 0 ? 2 * λ[corner] - 1 : 1);
    for (const ends of edges) footBasis[at++] = 4 * λ[ends[0]] * λ[ends[1]];
  }
}
