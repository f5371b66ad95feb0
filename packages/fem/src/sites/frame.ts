import type { Known, Sampling, Sites, Test, Unknown } from "@morphogen/assembly";
import { AXES } from "@morphogen/core";
import { mul, num, sym, type Expr } from "@morphogen/expr";
import { counting, simplexCount, type MeshRegion, type Vertices } from "@morphogen/mesh";
import { tabulate, type ReferenceElement } from "../reference/element.js";
import { lagrangeElement } from "../reference/lagrange.js";
import type { Barycentric, QuadratureRule } from "../reference/quadrature.js";
import { cellMap, type CellMap } from "./cell-map.js";
import { combination, dot, type ExprVector } from "./vectors.js";

/** One cell for each simplex of a frame, which it is or lies on. */
export interface Hosts extends MeshRegion {
  /** Where the frame's points lie in those cells. By default its simplices are their first corners. */
  readonly points?: readonly Barycentric[];
}

/** A finite element function at the points of a frame. */
export interface FrameField {
  readonly value: Expr;
  readonly gradient: ExprVector;
  hessian(): readonly ExprVector[];
  /** ∫ source·v, for every test function v. */
  test(source: Expr): Test[];
  /** ∫ flux·∇v. */
  testGradient(flux: ExprVector): Test[];
}

const ONE_VALUE = Float64Array.of(1);
const coordinateCache = new WeakMap<Float64Array, Float64Array[]>();

/** One array for each axis. The same arrays come back each time, so the arena holds one copy. */
export function coordinatesOf({ points, spaceDimension }: Vertices): Float64Array[] {
  const coordinates =
    coordinateCache.get(points) ??
    AXES.slice(0, spaceDimension).map((_, axis) => {
      const along = new Float64Array(points.length / spaceDimension);
      for (let vertex = 0; vertex < along.length; vertex++)
        along[vertex] = points[vertex * spaceDimension + axis];
      return along;
    });
  coordinateCache.set(points, coordinates);
  return coordinates;
}

/**
 * Sites at the points of a rule in each simplex of a region, of any dimension. Geometry enters as formulas of
 * the vertices, so it takes no memory for each point. Names are added as fields are asked for.
 */
export class Frame implements Sites {
  readonly elements: number;
  readonly pointsPerElement: number;
  readonly known: Record<string, Known> = {};
  readonly unknown: Record<string, Unknown> = {};
  readonly derived: Record<string, Expr> = {};
  /** Of the region's own simplices. */
  readonly map: CellMap;
  /** The quadrature weight, with the simplex's measure. */
  readonly weight: Expr;
  private readonly maps = new Map<Hosts, CellMap>();
  private names = 0;
  private zeros?: Int32Array;

  /** @param weights For a rule on the corners: the weight of each corner of each simplex, in place of the rule's. */
  constructor(
    readonly vertices: Vertices,
    readonly region: MeshRegion,
    readonly rule: QuadratureRule,
    weights?: Float64Array,
  ) {
    this.elements = simplexCount(region);
    this.pointsPerElement = rule.points.length;
    this.map = this.mapOf(region);
    this.map.position.forEach((coordinate, axis) => (this.derived[AXES[axis]] = coordinate));
    this.weight = weights
      ? this.given(weights, lagrangeElement(region.dimension, 1), counting(weights.length))
      : mul(this.perPoint(rule.weights), this.map.measure);
  }

  mapOf(hosts: Hosts): CellMap {
    let map = this.maps.get(hosts);
    if (!map) {
      const linear = lagrangeElement(hosts.dimension, 1);
      const vector = (...along: number[]): Expr[] => {
        const sampling = this.sampling(linear, hosts.simplices, hosts, along);
        return coordinatesOf(this.vertices).map((values) => this.addKnown(values, sampling));
      };
      map = cellMap(
        vector(),
        Array.from({ length: hosts.dimension }, (_, k) => vector(k)),
      );
      this.maps.set(hosts, map);
    }
    return map;
  }

  /** The function whose coefficients in each host cell are the entries `indices` of a block. */
  field(
    block: string,
    element: ReferenceElement,
    indices: Int32Array,
    hosts: Hosts = this.region,
  ): FrameField {
    const derivative = (...along: number[]): { name: Expr; sampling: Sampling } => {
      const name = `#${this.names++}`;
      const sampling = this.sampling(element, indices, hosts, along);
      this.unknown[name] = { block, sampling };
      return { name: sym(name), sampling };
    };
    const size = this.vertices.spaceDimension;
    const duals = element.basis.length === 1 ? [] : this.mapOf(hosts).cornerGradients.slice(1);
    const value = derivative();
    const slopes = duals.map((_, k) => derivative(k));
    let hessian: Expr[][] | undefined;
    return {
      value: value.name,
      gradient: combination(
        slopes.map(({ name }) => name),
        duals,
        size,
      ),
      hessian() {
        if (hessian) return hessian;
        const rows = duals.map((_, k) =>
          combination(
            duals.map((_, l) => derivative(k, l).name),
            duals,
            size,
          ),
        );
        hessian = Array.from({ length: size }, (_, axis) =>
          combination(
            duals.map((dual) => dual[axis]),
            rows,
            size,
          ),
        );
        return hessian;
      },
      test: (source) => [{ block, sampling: value.sampling, integrand: mul(this.weight, source) }],
      testGradient: (flux) =>
        slopes.map(({ sampling }, k) => ({
          block,
          sampling,
          integrand: mul(this.weight, dot(flux, duals[k])),
        })),
    };
  }

  /** The value of a function whose coefficients are given, and are no part of the state. */
  given(coefficients: Float64Array, element: ReferenceElement, indices: Int32Array): Expr {
    return this.addKnown(coefficients, this.sampling(element, indices, this.region, []));
  }

  /** The barycentric coordinates of the points in their host cells. */
  barycentricIn(hosts: Hosts): Expr[] {
    const points = hosts.points ?? this.rule.points;
    return Array.from({ length: hosts.dimension + 1 }, (_, corner) =>
      this.perPoint(points.map((point) => point[corner] ?? 0)),
    );
  }

  /** A name for data with one value in each simplex. */
  perSimplex(values: Float64Array): Expr {
    const own = counting(this.elements);
    return this.addKnown(values, table(own, new Float64Array(this.pointsPerElement).fill(1), 1));
  }

  /** Data with one value at each point of the rule, the same in every simplex. */
  private perPoint(values: readonly number[]): Expr {
    if (values.every((value) => value === values[0])) return num(values[0]);
    return this.addKnown(
      ONE_VALUE,
      table((this.zeros ??= new Int32Array(this.elements)), Float64Array.from(values), 1),
    );
  }

  private sampling(
    element: ReferenceElement,
    indices: Int32Array,
    hosts: Hosts,
    along: readonly number[],
  ): Sampling {
    return table(indices, tabulate(element, hosts.points ?? this.rule.points, along), element.basis.length);
  }

  private addKnown(values: Float64Array, sampling: Sampling): Expr {
    const name = `#${this.names++}`;
    this.known[name] = { values, sampling };
    return sym(name);
  }
}

function table(indices: Int32Array, entries: Float64Array, width: number): Sampling {
  return { kind: "table", width, indices, table: entries };
}
