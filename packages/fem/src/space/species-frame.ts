import { AXES, InputError } from "@morphogen/core";
import { add, differentiate, mul, namesIn, num, ZERO, type Expr } from "@morphogen/expr";
import type { MeshRegion } from "@morphogen/mesh";
import { lagrangeElement, nodalRule } from "../reference/lagrange.js";
import { orthonormalElement } from "../reference/orthonormal.js";
import { simplexRule, type QuadratureRule } from "../reference/quadrature.js";
import { outwardNormal, type CellMap } from "../sites/cell-map.js";
import { Frame, type FrameField } from "../sites/frame.js";
import { dot, type ExprVector } from "../sites/vectors.js";
import { namesWall, offWalls, tissueOf } from "../tissue/geometry.js";
import type { Layout, Resident } from "./layout.js";

const isOnCorners = ({ points }: QuadratureRule): boolean =>
  points.length === points[0].length && points.every((point, corner) => point[corner] === 1);

/** A frame on which a model's formulas can be evaluated: species and their gradients have their names. */
export class SpeciesFrame extends Frame {
  private readonly fields = new Map<Resident, FrameField>();
  private readonly pools = new Map<string, FrameField>();

  /** @param formulas All that will be evaluated here. Each species that they name must live on the region. */
  constructor(
    private readonly layout: Layout,
    region: MeshRegion,
    rule: QuadratureRule,
    formulas: readonly Expr[],
  ) {
    super(layout.mesh, region, rule, isOnCorners(rule) ? layout.shares?.(region) : undefined);
    if (layout.mesh.tissue) {
      const tissue = tissueOf(layout.mesh);
      for (const partition of ["cells", "walls"] as const) {
        const parts = tissue.partsOf(partition, region);
        if (parts) Object.assign(this.known, tissue.knownAt(partition, parts, this.pointsPerElement));
        else if (formulas.some(namesWall)) throw offWalls();
      }
    }
    for (const pool of layout.pools) {
      const { name } = pool.species;
      const entries = pool.entriesOf(region);
      if (!entries) continue;
      const field = this.field(name, orthonormalElement(region.dimension, 0), entries);
      this.pools.set(name, field);
      this.derived[name] = field.value;
    }
    for (const name of namesIn(...formulas)) {
      const meaning = layout.names.get(name);
      if (meaning) this.fieldOf(meaning.resident);
      else if (layout.pools.some(({ species }) => species.name === name)) this.fieldNamed(name);
    }
  }

  /** With a rule that suits these formulas times test functions of this degree. */
  static integrating(
    layout: Layout,
    region: MeshRegion,
    formulas: readonly Expr[],
    testDegree: number,
  ): SpeciesFrame {
    const rule = layout.shares
      ? nodalRule(region.dimension, 1)
      : simplexRule(region.dimension, layout.quadratureDegree(formulas, testDegree));
    return new SpeciesFrame(layout, region, rule, formulas);
  }

  /** Of any species, uniform or not. */
  fieldNamed(name: string): FrameField {
    const resident = this.layout.names.get(name)?.resident;
    const field = resident ? this.fieldOf(resident) : this.pools.get(name);
    if (!field) throw new InputError(`A formula uses ${name} where it has no value.`);
    return field;
  }

  fieldOf(resident: Resident): FrameField {
    const known = this.fields.get(resident);
    if (known) return known;
    const hosts = this.hostsFor(resident);
    const element = lagrangeElement(hosts.dimension, this.layout.order);
    const field = this.field(resident.species.name, element, resident.space.entriesOf(hosts), hosts);
    for (const [name, { resident: owner, axis }] of this.layout.names) {
      if (owner === resident) this.derived[name] = axis === undefined ? field.value : field.gradient[axis];
    }
    this.fields.set(resident, field);
    return field;
  }

  /** On facets of a species' boundary, the normal that points out of its region. */
  normalOf(resident: Resident): Expr[] {
    return outwardNormal(this.hostMapOf(resident), resident.region.dimension);
  }

  /** Of the species' cells that the frame's simplices lie on. */
  hostMapOf(resident: Resident): CellMap {
    return this.mapOf(this.hostsFor(resident));
  }

  /** Within each cell, and along it on a curve or surface. Inputs count as constant in a cell. */
  divergence(vector: ExprVector): Expr {
    const terms = vector.flatMap((entry, axis) =>
      [...namesIn(entry)].map((name) => mul(differentiate(entry, name), this.slope(name, axis))),
    );
    return add(...terms);
  }

  private slope(name: string, axis: number): Expr {
    const coordinate = AXES.findIndex((other) => other === name);
    if (coordinate >= 0) {
      const { edges, cornerGradients, position } = this.map;
      if (edges.length === position.length) return num(Number(coordinate === axis));
      return dot(
        edges.map((edge) => edge[coordinate]),
        cornerGradients.slice(1).map((gradient) => gradient[axis]),
      );
    }
    const meaning = this.layout.names.get(name);
    if (!meaning) return ZERO;
    const field = this.fieldOf(meaning.resident);
    if (meaning.axis === undefined) return field.gradient[axis];
    return this.layout.order === 1 ? ZERO : field.hessian()[meaning.axis][axis];
  }

  private hostsFor({ species, region }: Resident): MeshRegion {
    const hosts = this.layout.hostsOf(this.region, region);
    if (hosts) return hosts;
    throw new InputError(`A formula uses ${species.name} outside its region "${species.region}".`);
  }
}
