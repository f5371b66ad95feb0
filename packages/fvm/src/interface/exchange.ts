import type { AssembledSystem } from "@morphogen/assembly";
import type { DiscretisationContext, InterfaceLaw, Term } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import { FaceLaw } from "../flux/face-law.js";
import { FaceSum } from "../flux/face-sum.js";
import { wallData } from "../flux/wall-values.js";
import type { Patch } from "../scheme/patches.js";
import type { CutMesh } from "./cut-mesh.js";

/**
 * The fluxes within each phase, and the Butler–Volmer flux F_i = β_i u_i^left − u_i^right/β_i between them.
 * F is relative to the interface, which moves at −Σ F.
 */
export class Exchange {
  readonly term: Term;
  /** β_i = exp(κ_i/2), where κ is the potential on the right minus that on the left. */
  readonly rates: Float64Array;
  private readonly laws: readonly FaceLaw[];
  private readonly sides: readonly Float64Array[];
  private readonly ends: Int32Array;
  private readonly distances: Float64Array;
  private readonly parameters: Record<string, number> = {};

  constructor(
    context: DiscretisationContext,
    { left, right }: InterfaceLaw<Expr>,
    base: AssembledSystem,
    meshOf: (u: Vector) => CutMesh,
    held: readonly Patch[],
  ) {
    const { arena, model, bindings } = context;
    const { blocks, size } = base;
    const species = blocks.slice(0, -2);
    const cells = species[0].size;
    // The faces between cells come first, and then one to each wall with a prescribed composition.
    const ends = Int32Array.from([
      ...Array.from({ length: 2 * (cells - 1) }, (_, at) => (at + 1) >> 1),
      ...held.flatMap(({ cell }, wall) => [cell[0], cells + wall]),
    ]);
    this.ends = ends;
    this.sides = [0, 1].map(() => new Float64Array(species.length));
    this.laws = [left, right].map((law) => new FaceLaw(law, this.sides, bindings.functions));
    this.rates = new Float64Array(species.length);
    this.distances = new Float64Array(ends.length / 2);
    this.setParameters(model.parameters);
    const sum = new FaceSum(arena, size, {
      species,
      extra: blocks[species.length],
      sides: this.sides,
      ends,
      gains: Float64Array.from(ends, (_, at) => (at % 2 ? 1 : -1)),
    });
    const onFaces = (u: Vector, part: "flux" | "slopes") => {
      const { cut } = meshOf(u);
      return (face: number, out: Float64Array): void =>
        face === cut - 1 && cut < cells
          ? this[part](out)
          : this.laws[ends[2 * face] < cut ? 0 : 1][part](this.distances[face], out);
    };
    const { valuesAt, timeDependent } = wallData(context, base, species, held);
    this.term = {
      tag: "diffusion",
      linear: false,
      timeDependent,
      constantJacobian: false,
      accumulate: (t, u, factor, out) => sum.accumulate(valuesAt(t, u), onFaces(u, "flux"), factor, out),
      jacobian: (t, u) => sum.jacobian(() => valuesAt(t, u), onFaces(u, "slopes")),
    };
  }

  setParameters(values: Readonly<Record<string, number>>): void {
    const [left, right] = this.laws;
    for (const law of this.laws) law.setParameters(Object.assign(this.parameters, values));
    this.rates.set(right.potentials.map((potential, i) => Math.exp((potential - left.potentials[i]) / 2)));
  }

  /** Takes the distances between the centres, which stay as they are for one step. */
  measure(mesh: CutMesh): void {
    const half = (cell: number): number => (cell < mesh.cells ? mesh.width(cell) / 2 : 0);
    for (let face = 0; face < this.distances.length; face++)
      this.distances[face] = half(this.ends[2 * face]) + half(this.ends[2 * face + 1]);
  }

  /** No composition moves the interface faster than this: 2 sinh(max |κ|/2). */
  topSpeed(): number {
    return Math.max(...this.rates.map((rate) => Math.abs(rate - 1 / rate)));
  }

  speed({ species, cut }: CutMesh): number {
    return this.rates.reduce((sum, rate, i) => sum - rate * species[i][cut - 1] + species[i][cut] / rate, 0);
  }

  /** The last entry is Σ F. */
  private flux(out: Float64Array): void {
    const { rates, sides } = this;
    for (let i = 0; i < rates.length; i++) {
      out[i] = rates[i] * sides[0][i] - sides[1][i] / rates[i];
      out[rates.length] += out[i];
    }
  }

  private slopes(out: Float64Array): void {
    const count = this.rates.length;
    this.rates.forEach((rate, i) => {
      for (const row of [i, count]) {
        out[2 * count * row + i] = rate;
        out[2 * count * row + count + i] = -1 / rate;
      }
    });
  }
}
