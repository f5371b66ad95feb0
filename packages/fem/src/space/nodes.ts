import type { DualCells } from "@morphogen/core";
import {
  counting,
  edgesOf,
  localEdges,
  periodicRepresentatives,
  simplexCount,
  simplexMeasures,
  SimplexSet,
  subdivide,
  vertexCount,
  type MeshRegion,
  type SimplexMesh,
  type Vertices,
} from "@morphogen/mesh";
import { nodalRule, type Order } from "../reference/lagrange.js";

/** The Lagrange nodes of a region: its vertices, and for order 2 then the middles of its edges. */
export class Nodes implements Vertices {
  readonly count: number;
  readonly spaceDimension: number;
  readonly points: Float64Array;
  /** On a periodic mesh, the node that stands for each node. It never has a higher number. */
  readonly representatives: Int32Array;
  /** The mesh's number for each of the region's vertices, and the reverse. */
  private readonly vertices: Int32Array;
  private readonly nodeOfVertex: Int32Array;
  private readonly edges: SimplexSet;
  private masses?: Float64Array;

  /** @param origins In a tissue, joins the nodes on the two sides of each wall. */
  constructor(
    readonly mesh: SimplexMesh,
    readonly region: MeshRegion,
    readonly order: Order,
    origins?: Int32Array,
    private readonly shares?: DualCells["shares"],
  ) {
    const used = new Uint8Array(vertexCount(mesh));
    for (let entry = 0; entry < region.simplices.length; entry++) used[region.simplices[entry]] = 1;
    const vertices = new Int32Array(used.length);
    this.nodeOfVertex = new Int32Array(used.length);
    let found = 0;
    for (let vertex = 0; vertex < used.length; vertex++) {
      this.nodeOfVertex[vertex] = used[vertex] ? found : -1;
      if (used[vertex]) vertices[found++] = vertex;
    }
    this.vertices = vertices.slice(0, found);
    this.edges = order === 2 ? edgesOf(region).set : new SimplexSet(2);
    this.count = this.vertices.length + this.edges.size;
    this.spaceDimension = mesh.spaceDimension;
    this.points = this.count === used.length && order === 1 ? mesh.points : this.positions();
    this.representatives = counting(this.count);
    if (origins) {
      this.join(origins);
    } else if (mesh.periodicLinks.length > 0) {
      const onEdges = periodicRepresentatives(mesh.periodicLinks, this.edges).map(
        (edge) => this.vertices.length + edge,
      );
      this.representatives.set(periodicRepresentatives(mesh.periodicLinks, SimplexSet.of(this.vertices, 1)));
      this.representatives.set(onEdges, this.vertices.length);
    }
  }

  /** The nodes of each of some simplices of the region, of any dimension, in the element's order. */
  of({ dimension, simplices }: MeshRegion): Int32Array {
    if (this.points === this.mesh.points) return simplices;
    const edges = this.order === 2 ? localEdges(dimension) : [];
    const nodes = new Int32Array(simplexCount({ dimension, simplices }) * (dimension + 1 + edges.length));
    for (let first = 0, entry = 0; first < simplices.length; first += dimension + 1) {
      for (let corner = 0; corner <= dimension; corner++)
        nodes[entry++] = this.nodeOfVertex[simplices[first + corner]];
      for (const ends of edges)
        nodes[entry++] = this.vertices.length + this.edges.find(simplices, first, ends);
    }
    return nodes;
  }

  /** A vertex of the mesh that a node is at, or whose edge it is on. */
  vertexOf(node: number): number {
    return node < this.vertices.length
      ? this.vertices[node]
      : this.edges.simplices[2 * (node - this.vertices.length)];
  }

  /** The integral of each node's function. Periodic partners each keep their own part. */
  lumpedMasses(): Float64Array {
    if (this.masses) return this.masses;
    const { weights } = nodalRule(this.region.dimension, this.order);
    const nodes = this.of(this.region);
    const masses = new Float64Array(this.count);
    const shares = this.shares?.(this.region);
    simplexMeasures(this.mesh, this.region).forEach((measure, cell) => {
      for (let k = 0, at = cell * weights.length; k < weights.length; k++, at++)
        masses[nodes[at]] += shares ? shares[at] : weights[k] * measure;
    });
    return (this.masses = masses);
  }

  /** Simplices that have every node as a corner, for showing a field. */
  linearCells(): Int32Array {
    if (this.order === 1) return this.of(this.region);
    const local = (simplices: Int32Array): Int32Array => simplices.map((vertex) => this.nodeOfVertex[vertex]);
    const cells = { ...this.region, simplices: local(this.region.simplices) };
    return subdivide(cells, SimplexSet.of(local(this.edges.simplices), 2), this.vertices.length, this)
      .simplices;
  }

  private join(origins: Int32Array): void {
    const [places, firsts] = [new SimplexSet(2), [] as number[]];
    for (let node = 0; node < this.count; node++) {
      const edge = node - this.vertices.length;
      const end = edge < 0 ? this.vertices[node] : this.edges.simplices[2 * edge + 1];
      this.representatives[node] = firsts[places.add([origins[this.vertexOf(node)], origins[end]])] ??= node;
    }
  }

  private positions(): Float64Array {
    const { points, spaceDimension } = this.mesh;
    const ends = this.edges.simplices;
    return new Float64Array(this.count * spaceDimension).map((_, entry) => {
      const node = Math.floor(entry / spaceDimension);
      const at = (vertex: number): number => points[vertex * spaceDimension + (entry % spaceDimension)];
      const edge = node - this.vertices.length;
      return edge < 0 ? at(this.vertices[node]) : (at(ends[2 * edge]) + at(ends[2 * edge + 1])) / 2;
    });
  }
}
