import {
  didYouMean,
  InputError,
  type Stepper,
  type StepperContext,
  type TermTag,
  type TimeIntegrator,
} from "@morphogen/core";
import * as z from "zod";
import { adi } from "./adi.js";
import { automatic } from "./automatic.js";
import { etdrk4, exponentialEuler } from "./exponential/index.js";
import { linearlyImplicit, withSplitKinetics } from "./linearly-implicit.js";
import { bdf2 } from "./multistep.js";
import { rungeKutta } from "./runge-kutta/index.js";
import { iteratedRungeKutta } from "./runge-kutta/iterated.js";
import { refuseConstraints, splitByTags, splitTerms } from "./split.js";
import { DORMAND_PRINCE, EULER, KUTTA3, MIDPOINT, RK4 } from "./tableaux/explicit.js";
import { ARK4, ESDIRK4 } from "./tableaux/kennedy-carpenter.js";
import { STORMER_VERLET, SYMPLECTIC_EULER, type PartitionedTableau } from "./tableaux/partitioned.js";
import { reflected, transposed, type AdditiveTableau, type Tableau } from "./tableaux/tableau.js";
import { IMEX_EULER, thetaMethod } from "./tableaux/theta.js";

/** Lets the options of `create` be inferred from the schema. */
function integrator<Options>(entry: TimeIntegrator<Options>): TimeIntegrator<Options> {
  return entry;
}

const TRANSFORMS = {
  reflected,
  transposed,
  "reflected-transposed": (tableau: Tableau) => reflected(transposed(tableau)),
};

function explicit(name: string, description: string, tableau: Tableau): TimeIntegrator {
  const transforms = tableau.b.includes(0)
    ? z.enum(["reflected"])
    : z.enum(["reflected", "transposed", "reflected-transposed"]);
  return integrator({
    name,
    description,
    options: z.strictObject({
      transform: transforms.optional().describe("Use this transform of the tableau"),
    }),
    create(context, { transform }) {
      const { system } = context;
      refuseConstraints(system, name);
      if (transform)
        return iteratedRungeKutta(
          context,
          system.blocks.map(() => TRANSFORMS[transform](tableau)),
        );
      return rungeKutta(
        context,
        name,
        { explicit: tableau },
        splitTerms(system, () => true),
      );
    },
  });
}

function fullyImplicit(context: StepperContext, name: string, tableau: Tableau): Stepper {
  return rungeKutta(context, name, { implicit: tableau }, splitByTags(context.system, []));
}

function implicit(name: string, description: string, tableau: Tableau): TimeIntegrator {
  return { name, description, create: (context) => fullyImplicit(context, name, tableau) };
}

function explicitTags(...defaults: TermTag[]): z.ZodType<{ explicit: TermTag[] }> {
  const tags = z.array(z.enum(["reaction", "convection", "exchange", "boundary"]));
  return z.strictObject({
    explicit: tags.default(defaults as z.infer<typeof tags>).describe("The terms that are taken explicitly"),
  });
}

function imex(
  name: string,
  description: string,
  tableau: AdditiveTableau,
  ...defaults: TermTag[]
): TimeIntegrator {
  return integrator({
    name,
    description,
    options: explicitTags(...defaults),
    create: (context, options) =>
      rungeKutta(context, name, tableau, splitByTags(context.system, options.explicit)),
  });
}

function partitioned(name: string, description: string, tableau: PartitionedTableau): TimeIntegrator {
  return integrator({
    name,
    description,
    options: z.strictObject({
      first: z.array(z.string()).optional().describe("The species that go first; by default the first half"),
    }),
    create(context, options) {
      refuseConstraints(context.system, name);
      const names = context.system.blocks.map((block) => block.name);
      const first = options.first ?? names.slice(0, Math.ceil(names.length / 2));
      const stray = first.find((species) => !names.includes(species));
      if (stray)
        throw new InputError(`Unknown species "${stray}".${didYouMean(stray, names)}`, {
          path: ["time", "integrator", "first"],
        });
      return iteratedRungeKutta(
        context,
        names.map((species) => (first.includes(species) ? tableau.first : tableau.second)),
      );
    },
  });
}

export const CATALOGUE: readonly TimeIntegrator[] = [
  {
    name: "auto",
    description: "Fourth order, IMEX or fully implicit as the size and the stiffness demand; the default",
    create: automatic,
  },
  explicit("euler", "Explicit Euler, order 1", EULER),
  explicit("midpoint", "The explicit midpoint rule, order 2", MIDPOINT),
  explicit("rk3", "Kutta's explicit method of order 3", KUTTA3),
  explicit("rk4", "The classical explicit Runge–Kutta method, order 4", RK4),
  explicit("dopri5", "The explicit Dormand–Prince pair, order 5(4)", DORMAND_PRINCE),
  partitioned("symplectic-euler", "Symplectic Euler for oscillators, order 1", SYMPLECTIC_EULER),
  partitioned("stormer-verlet", "Störmer–Verlet for oscillators, order 2", STORMER_VERLET),
  implicit("implicit-euler", "Implicit Euler, order 1; keeps positivity and entropy decay", thetaMethod(1)),
  implicit("crank-nicolson", "The trapezoidal rule, order 2; does not damp rough data", thetaMethod(0.5)),
  integrator({
    name: "theta",
    description: "The θ-method: Crank–Nicolson at ½, implicit Euler at 1",
    options: z.strictObject({
      theta: z.number().min(0).max(1).default(0.5).describe("The weight of the new time level"),
    }),
    create: (context, { theta }) => fullyImplicit(context, `theta = ${theta}`, thetaMethod(theta)),
  }),
  {
    name: "bdf2",
    description: "The implicit two-step backward formula, order 2",
    create: (context) => bdf2(context, "bdf2", splitByTags(context.system, [])),
  },
  implicit("sdirk4", "An L-stable diagonally implicit pair, order 4(3), for stiff kinetics", ESDIRK4),
  imex("imex-euler", "Explicit reactions and implicit transport, order 1", IMEX_EULER, "reaction"),
  imex("semi-implicit", "As imex-euler, with convection explicit too", IMEX_EULER, "reaction", "convection"),
  integrator({
    name: "sbdf2",
    description: "The IMEX two-step backward formula, order 2, with one solve a step",
    options: explicitTags("reaction"),
    create: (context, options) => bdf2(context, "sbdf2", splitByTags(context.system, options.explicit)),
  }),
  imex("imex-rk4", "The IMEX Runge–Kutta pair of Kennedy and Carpenter, order 4(3)", ARK4, "reaction"),
  integrator({
    name: "linearly-implicit",
    description: "One linear solve a step, with the split that the kinetics states, order 1",
    options: z.strictObject({
      solver: z
        .enum(["auto", "gauss-seidel", "jacobi", "direct"])
        .default("auto")
        .describe("auto sweeps if the matrix is strongly diagonally dominant"),
    }),
    prepare: withSplitKinetics,
    create: (context, { solver }) => linearlyImplicit(context, solver),
  }),
  integrator({
    name: "exponential-euler",
    description: "Exact in the transport and explicit in the reactions, order 1",
    options: z.strictObject({
      shift: z.number().default(0).describe("σ, moved from the linear part to the reactions"),
    }),
    create: (context, { shift }) => exponentialEuler(context, shift),
  }),
  { name: "etdrk4", description: "Exponential time differencing, order 4; fastest on grids", create: etdrk4 },
  {
    name: "adi",
    description: "Alternating directions with frozen reactions, order 1, on grids",
    create: adi,
  },
];
