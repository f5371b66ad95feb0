import { SolveError, type Fields, type Observation } from "@morphogen/core";
import { apply, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN, type Box } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { insideAxis } from "../volumes/box.js";
import type { CutMesh } from "./cut-mesh.js";
import { lengthWithin, LOWER, UPPER } from "./cut-scheme.js";

type Observer = ReturnType<Fields["observe"]>;

/** Which cells a point or a region holds changes with the state, so the formula itself picks them. */
export function cutFields(fields: Fields, box: Box, meshOf: (u: Vector) => CutMesh): Fields {
  const [axis] = box.axes;
  const slack = 1e-14 * Math.max(Math.abs(axis.from), Math.abs(axis.to));

  function atPlace(formula: Expr, x: number): Observer {
    const holds = apply(
      "and",
      apply("<=", LOWER, x),
      apply("or", apply("<", x, UPPER), apply(">=", UPPER, axis.to - slack)),
    );
    return fields.observe({
      kind: "at",
      region: WHOLE_DOMAIN,
      point: [x, 0, 0],
      formula: apply("if", holds, formula, -Infinity),
    });
  }

  function atEnds({ kind, formula }: Observation, ends: readonly number[]): Observer {
    const observers = ends.map((x) => atPlace(formula, x));
    return (t, u) => {
      const values = observers.map((observer) => observer(t, u));
      if (kind === "minimum") return Math.min(...values);
      return kind === "maximum" ? Math.max(...values) : values.reduce((sum, value) => sum + value, 0);
    };
  }

  function observe(observation: Observation): Observer {
    const { kind, formula, region } = observation;
    if (kind === "at") return atPlace(formula, insideAxis(axis, observation.point, 0));
    const named = box.regions.get(region);
    const ends = named?.sides?.map(({ end }) => (end ? axis.to : axis.from));
    if (ends)
      return atEnds(
        observation,
        ends.filter((x) => named?.contains([x, 0, 0])),
      );
    if (kind !== "minimum" && kind !== "maximum") return fields.observe(observation);
    const outside = kind === "minimum" ? Infinity : -Infinity;
    const holds = apply(">", lengthWithin(box, region), slack);
    return fields.observe({ kind, region, formula: apply("if", holds, formula, outside) });
  }

  /** Only steps remesh, so a study that moves the state by other means can turn a cell inside out. */
  function checked<Result>(view: (t: number, u: Vector) => Result): typeof view {
    return (t, u) => {
      const mesh = meshOf(u);
      if (mesh.edges.every((_, cell) => mesh.width(cell) > 0)) return view(t, u);
      throw new SolveError(
        'The interface has left its cells. For the equilibrium of two phases, remove "time" from the model.',
      );
    };
  }

  return {
    ...fields,
    observe: (observation) => checked(observe(observation)),
    display: checked((t, u) => fields.display(t, u)),
  };
}
