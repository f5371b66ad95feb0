// Cut cells at a moving interface (Cancès, Cauvin-Vila, Chainais-Hillairet and Ehrlacher, 2024).
import { assembleSystem } from "@morphogen/assembly";
import {
  featuresOf,
  InputError,
  type DiscretisationContext,
  type Feature,
  type InterfaceLaw,
  type System,
} from "@morphogen/core";
import { apply, ZERO, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN, type Box } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { checkStaysOnSimplex, withCheckedStart } from "../flux/simplex-checks.js";
import { checkWallValues } from "../flux/wall-values.js";
import { cutFields } from "./cut-fields.js";
import { CutMesh } from "./cut-mesh.js";
import { cutScheme, IS_LEFT } from "./cut-scheme.js";
import { endsOf } from "./ends.js";
import { equilibrium, type Equilibrium } from "./equilibrium.js";
import { Exchange } from "./exchange.js";
import { interfaceHooks } from "./hooks.js";

const TREATED: readonly Feature[] = [
  "transport",
  "two-point-transport",
  "gradients",
  "boundary-value",
  "coupled-boundary-value",
  "boundary-flux",
];

function checkModel({ model, domain }: DiscretisationContext): Box {
  const [, path] = [...featuresOf(model, domain)].find(([feature]) => !TREATED.includes(feature)) ?? [];
  if (domain.box && !path) return domain.box;
  throw new InputError(
    "Two phases move by their own laws alone: anything more is not built. Remove this key.",
    { path },
  );
}

/** The equilibrium with the same masses. */
function equilibriumOf(mesh: CutMesh, { rates }: Exchange): Equilibrium {
  const means = mesh.species.map(
    (values) => values.reduce((sum, value, cell) => sum + value * mesh.width(cell), 0) / mesh.length,
  );
  return equilibrium(
    means,
    Array.from(rates, (rate) => rate ** 2),
  );
}

function equilibrate(mesh: CutMesh, exchange: Exchange): void {
  const { share, left, right } = equilibriumOf(mesh, exchange);
  mesh.place(share * mesh.length);
  mesh.species.forEach((values, i) => values.fill(right[i]).fill(left[i], 0, mesh.cut));
}

export function twoPhaseSystem(context: DiscretisationContext, law: InterfaceLaw<Expr>): System {
  const box = checkModel(context);
  const [axis] = box.axes;
  const ends = endsOf(context, box, law);
  const base = assembleSystem(
    context,
    cutScheme(context.model, box, ends, () => startingMesh),
  );
  const meshOf = (u: Vector): CutMesh => new CutMesh(axis, base.blocks, u);
  const species = base.blocks.slice(0, -2);
  const exchange = new Exchange(context, law, base, meshOf, ends.held);

  // This state stays, since an input in a report finds its points on the state last seen.
  const start = context.arena.vector(base.size);
  meshOf(start).place(law.position - axis.from);
  exchange.measure(meshOf(start));
  const startingMesh = { edges: meshOf(start).edges.slice(), phases: meshOf(start).phases.slice() };

  const fields = cutFields(base.fields, box, meshOf);
  const density = apply("if", IS_LEFT, law.left.entropy ?? ZERO, law.right.entropy ?? ZERO);
  const stepped = withCheckedStart(
    {
      ...base,
      terms: [exchange.term, ...base.terms],
      fields,
      capabilities: {
        stepHooks: interfaceHooks(species, exchange, meshOf),
        quantities: {
          entropy: fields.observe({ kind: "integral", formula: density, region: WHOLE_DOMAIN }),
          interface: (_, u) => axis.from + meshOf(u).position,
          equilibriumInterface: (_, u) =>
            axis.from + (axis.to - axis.from) * equilibriumOf(meshOf(u), exchange).share,
        },
      },
      setParameters(values) {
        base.setParameters(values);
        exchange.setParameters(values);
      },
    },
    species,
  );
  checkWallValues(context, base, species);
  checkStaysOnSimplex(context, stepped, species, base.terms);
  base.evaluator(context.time?.start ?? 0, start);
  if (context.time) return stepped;
  if (base.terms.length + ends.held.length > 0)
    throw new InputError(
      'With reactions or open walls, the steady state of two phases is found by stepping. Add "time".',
      {
        path: ["transport"],
      },
    );
  // Newton's method cannot remesh, so a steady problem starts from its answer.
  return {
    ...stepped,
    initial(t, out) {
      stepped.initial(t, out);
      equilibrate(meshOf(out), exchange);
    },
  };
}
