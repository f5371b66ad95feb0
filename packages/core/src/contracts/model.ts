import type { Expr, ExternalFunctions } from "@morphogen/expr";
import type { Json } from "./contribution.js";
import type { TransportLaw } from "./transport.js";

/** The names of the coordinates in formulas. Time is `t`. */
export const AXES = ["x", "y", "z"] as const;

/** The name that `diff(species, x)` has in a resolved formula. On a surface it is tangential. */
export function gradientName(species: string, axis: number): string {
  return `d(${species})/d${AXES[axis]}`;
}

/** What formulas can ask of the cell that they are taken in, and of the side of a wall. */
export const TISSUE_QUANTITIES = {
  cells: ["cell", "column", "row", "layer", "cellSize", "cellX", "cellY", "cellZ"],
  walls: ["wallSize", "wallX", "wallY", "wallZ", "normalX", "normalY", "normalZ"],
} as const;

/** The name that one of those has in a resolved formula. */
export function tissueName(quantity: string): string {
  return `${quantity}#tissue`;
}

/** The name in a resolved formula for the value of a name on the other side of a wall. */
export function otherName(name: string): string {
  return `other(${name})`;
}

/** D in ∇·(D∇u). A tensor has one row for each dimension of space. */
export type Diffusivity =
  | { readonly kind: "scalar"; readonly value: Expr }
  | { readonly kind: "tensor"; readonly rows: readonly (readonly Expr[])[] };

export type BoundaryCondition =
  /** u = g. */
  | { readonly kind: "value"; readonly formula: Expr }
  /** The total flux into the domain is g. `closed` is g = 0. */
  | { readonly kind: "influx"; readonly formula: Expr }
  /** D ∂u/∂n = g with n outward, and the flow passes freely. `outflow` is g = 0. */
  | { readonly kind: "diffusiveInflux"; readonly formula: Expr };

export interface Boundary {
  /** Where regions overlap, a face takes the last entry that covers it. */
  readonly regions: readonly { readonly region: string; readonly condition: BoundaryCondition }[];
  readonly elsewhere: BoundaryCondition;
}

/** ∂u/∂t + ∇·(b u) = ∇·(D∇u) + r, or with b·∇u in the advective form. */
export interface Species {
  readonly name: string;
  /** `WHOLE_DOMAIN` by default. */
  readonly region: string;
  /** One value for the whole region; its reaction is averaged over the region. */
  readonly uniform: boolean;
  /** In a tissue, the parts between which it jumps. A uniform species has one value for each. */
  readonly partition?: "cells" | "walls";
  /**
   * For a species without transport, such as a control: its unknowns are values, one in each cell of the mesh or
   * at nodes. By default they are the scheme's own, which may be coefficients.
   */
  readonly values?: "cells" | "nodes";
  /** What a cell loses to its neighbour, per unit measure of their wall. The other side has the same law. */
  readonly efflux?: Expr;
  /** Absent when it is 0. */
  readonly diffusion?: Diffusivity;
  /** b, one formula for each dimension of space. Absent when it is 0. */
  readonly velocity?: readonly Expr[];
  readonly form: "conservative" | "advective";
  /** g, where the diffusive flux is −D∇u − g. An adjoint has one if the cost holds gradients. */
  readonly drive?: readonly Expr[];
  /** Its reaction is integrated as it stands, even by a scheme that interpolates the others. */
  readonly exactReaction?: boolean;
  /** r: the species' own reaction and the rates of all kinetics. */
  readonly reaction: Expr;
  /** r as G(uⁿ)·uⁿ⁺¹ + g(uⁿ), with G and g marked `lagged`, where a kinetics states a split. */
  readonly splitReaction?: Expr;
  readonly initial: Expr;
  readonly boundary: Boundary;
}

/** What `from` loses `to` gains, per unit measure of where their regions meet, or of `region`. */
export interface Exchange {
  readonly from: string;
  readonly to: string;
  readonly rate: Expr;
  readonly region?: string;
}

/**
 * A model as plain, serialisable data. Its formulas hold only `x`, `y`, `z`, `t`, parameters, inputs, species
 * and their gradients: definitions and derived parameters are written out.
 */
export interface Model {
  readonly parameters: Readonly<Record<string, number>>;
  /** Names of fields that are supplied at run time. */
  readonly inputs: readonly string[];
  readonly species: readonly Species[];
  readonly exchanges: readonly Exchange[];
  /** A transport law, by the name and options of its contribution. */
  readonly transport?: {
    readonly type: string;
    readonly options: Json;
    /** The entries of its matrix, or its coefficients and potentials. */
    readonly formulas: readonly Expr[];
    /** Its species are fractions of a whole. */
    readonly mixture?: boolean;
    /** It gives only the flux between two cells. */
    readonly twoPoint?: boolean;
  };
}

/** Points at which an input is wanted: one array for each dimension of space. */
export interface SamplePoints {
  readonly count: number;
  readonly coordinates: readonly Float64Array[];
}

/** A field that is supplied at run time: noise, data from a file, a control. */
export interface InputField {
  readonly timeDependent: boolean;
  /** Fills `out` with a value for each point. It must not allocate in the arena. */
  sample(points: SamplePoints, t: number, out: Float64Array): void;
}

/** The code behind the names in a model. */
export interface ModelBindings {
  readonly inputs: Readonly<Record<string, InputField>>;
  readonly functions: ExternalFunctions;
  readonly transport?: TransportLaw<Expr>;
}
