import type { AssembledSystem, Evaluator } from "@morphogen/assembly";
import { InputError, type Capabilities, type DiscretisationContext, type System } from "@morphogen/core";
import type { SimplexMesh } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { BrokenSpace } from "../broken/space.js";
import type { Pool } from "../compartments/pool.js";
import { solveConstraints } from "../constraints.js";
import { lagrangeElement, nodalRule } from "../reference/lagrange.js";
import { orthonormalElement } from "../reference/orthonormal.js";
import type { Layout } from "../space/layout.js";
import { interpolate, project, type Carrier } from "./transfer.js";

/** What estimators and transfers need to know of an element method. */
export interface Elements<Space extends { readonly mesh: SimplexMesh } = { readonly mesh: SimplexMesh }> {
  readonly space: Space;
  /** Of jumps, in a discontinuous method. */
  readonly penalty?: number;
  carriers(): readonly Carrier[];
  /** Gives a state its algebraic unknowns, where their equations need not be linear. */
  settle?(t: number, u: Vector): void;
}

interface ElementSystem extends AssembledSystem {
  readonly elements: Elements;
}

function isElementSystem(system: System): system is ElementSystem {
  return "elements" in system && "evaluator" in system;
}

/** The elements behind a system that came from `withTransfer` with this kind of space. */
export function elementsOf<Space extends Elements["space"]>(
  system: System,
  kind: abstract new (...args: never[]) => Space,
): Elements<Space> & { readonly evaluator: (t: number, u: Vector) => Evaluator } {
  if (!isElementSystem(system) || !(system.elements.space instanceof kind))
    throw new InputError("This estimator does not suit the discretisation.", {
      path: ["adapt", "estimator"],
    });
  return { ...system.elements, space: system.elements.space, evaluator: (t, u) => system.evaluator(t, u) };
}

export function lagrangeCarriers({ residents, pools, order }: Layout): Carrier[] {
  const fields = residents.map(({ species: { name }, region, space }) => ({
    name,
    region,
    order,
    element: lagrangeElement(region.dimension, order),
    nodes: nodalRule(region.dimension, order).points,
    entries: space.entriesOf(region),
    size: space.size,
  }));
  return [...fields, ...pools.map(poolCarrier)];
}

function poolCarrier(pool: Pool): Carrier {
  const { species, region, size } = pool;
  return {
    name: species.name,
    region,
    order: 0,
    element: orthonormalElement(region.dimension, 0),
    nodes: nodalRule(region.dimension, 1).points.slice(0, 1),
    entries: pool.entriesOf(region) ?? new Int32Array(0),
    size,
  };
}

export function brokenCarriers(space: BrokenSpace): Carrier[] {
  return space.model.species.map((species) => {
    const pool = space.poolOf(species);
    if (pool) return poolCarrier(pool);
    const { whole } = space.skeletonOf(species);
    return {
      name: species.name,
      region: whole,
      order: space.order,
      element: space.elementOf(species),
      entries: space.entriesOf(species, whole),
      size: space.sizeOf(species),
    };
  });
}

/** The same system, able to take over states from other meshes. */
export function withTransfer(context: DiscretisationContext, system: System, elements: Elements): System {
  const transfer: Capabilities["transfer"] = (source, t, u, method, out) => {
    if (!isElementSystem(source) || !isElementSystem(result))
      throw new Error("Only element methods share states");
    const [mesh, oldMesh] = [elements.space.mesh, source.elements.space.mesh];
    const sources = source.elements.carriers();
    out.values.fill(0);
    elements.carriers().forEach((carrier, index) => {
      const from = { ...sources[index], mesh: oldMesh, values: source.evaluator(t, u).block(carrier.name) };
      const to = { ...carrier, mesh, values: result.evaluator(t, out).block(carrier.name) };
      const values = method === "nodal" ? interpolate(from, to) : project(context, from, to);
      out.values.set(values, system.blocks.find(({ name }) => name === carrier.name)?.start);
    });
    if (elements.settle) elements.settle(t, out);
    else solveConstraints(system, context.services, { t, u: out });
  };
  const result = { ...system, elements, capabilities: { ...system.capabilities, transfer } };
  return result;
}
