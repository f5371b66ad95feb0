// Adds a law that is code to the system that the forms give.
import { assembleSystem } from "@morphogen/assembly";
import { JacobianSum } from "@morphogen/core";
import type { DiscretisationContext, FluxLaw, System, Term } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import type { Arena } from "@morphogen/wasm";
import { gainsOf } from "../scheme/faces.js";
import type { Layout } from "../scheme/layout.js";
import type { Patch } from "../scheme/patches.js";
import { volumeScheme } from "../scheme/scheme.js";
import { FaceLaw } from "./face-law.js";
import { FaceSum } from "./face-sum.js";
import { mixtureHooks } from "./mixture.js";
import { checkStaysOnSimplex, withCheckedStart } from "./simplex-checks.js";
import { blocksWithWalls, checkWallValues, prescribedPatches, wallData } from "./wall-values.js";

function listFaces(
  layout: Layout,
  species: string,
  walls: readonly Patch[],
): Record<"ends" | "gains" | "distances", number[]> {
  const { volumes } = layout;
  const list = {
    ends: volumes.faces.flatMap(({ ends }) => [...layout.entries(species, ends)]),
    gains: volumes.faces.flatMap((faces) => [...gainsOf(volumes, faces, [-1, 1])]),
    distances: volumes.faces.flatMap(({ measure, distance }) => [
      ...(typeof distance === "number" ? measure.map(() => distance) : distance),
    ]),
  };
  let beyond = volumes.cells.count;
  for (const { cell, measure, gap } of walls) {
    cell.forEach((inside, piece) => {
      list.ends.push(inside, beyond++);
      list.gains.push(-measure[piece] / volumes.cells.measure[inside], 0);
      list.distances.push(gap);
    });
  }
  return list;
}

/** A system has one term for each tag, so the law's flux joins any ordinary diffusion. */
function joined(arena: Arena, flux: Term, terms: readonly Term[]): Term[] {
  const ordinary = terms.find(({ tag }) => tag === flux.tag);
  if (!ordinary) return [flux, ...terms];
  const sum = new JacobianSum(arena, [flux, ordinary]);
  const both: Term = {
    ...flux,
    timeDependent: flux.timeDependent || ordinary.timeDependent,
    accumulate(t, u, factor, out) {
      for (const term of [flux, ordinary]) term.accumulate(t, u, factor, out);
    },
    jacobian: (t, u) => sum.assemble(t, u, [1, 1]),
  };
  return [both, ...terms.filter((term) => term !== ordinary)];
}

export function fluxSystem(context: DiscretisationContext, layout: Layout, law: FluxLaw<Expr>): System {
  const { arena, model, bindings } = context;
  const prescribed = prescribedPatches(layout, law);
  const walls = prescribed.filter(({ gap }) => gap > 0);
  const base = assembleSystem(
    context,
    volumeScheme(layout, blocksWithWalls(context, layout, law, walls), law),
  );
  const species = law.species.flatMap((name) => base.blocks.filter((block) => block.name === name));
  const sides = [0, 1].map(() => new Float64Array(species.length));
  const { ends, gains, distances } = listFaces(layout, law.species[0], walls);
  const sum = new FaceSum(arena, base.size, {
    species,
    sides,
    ends: Int32Array.from(ends),
    gains: Float64Array.from(gains),
  });
  const faceLaw = new FaceLaw(law, sides, bindings.functions);
  const parameters = { ...model.parameters };
  faceLaw.setParameters(parameters);

  const { valuesAt, timeDependent } = wallData(context, base, species, prescribed);
  const flux: Term = {
    tag: "diffusion",
    linear: false,
    constantJacobian: false,
    timeDependent,
    accumulate: (t, u, factor, out) =>
      sum.accumulate(valuesAt(t, u), (face, into) => faceLaw.flux(distances[face], into), factor, out),
    jacobian: (t, u) =>
      sum.jacobian(
        () => valuesAt(t, u),
        (face, into) => faceLaw.slopes(distances[face], into),
      ),
  };
  const system: System = {
    ...base,
    terms: joined(arena, flux, base.terms),
    setParameters(values) {
      base.setParameters(values);
      faceLaw.setParameters(Object.assign(parameters, values));
    },
  };
  if (!law.mixture) return system;

  const mixture = withCheckedStart(
    { ...system, capabilities: { stepHooks: mixtureHooks(species) } },
    species,
  );
  checkWallValues(context, base, species);
  checkStaysOnSimplex(context, mixture, species, base.terms);
  return mixture;
}
