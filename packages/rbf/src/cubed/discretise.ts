import { withCompartments } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { axpy } from "@morphogen/linalg";
import type { CubedOptions } from "../options.js";
import { optionError } from "../support.js";
import { Bridge } from "./bridge.js";
import { Calculus } from "./calculus.js";
import { fieldsOf } from "./fields.js";
import { filterHooks } from "./filter.js";
import { pointwiseSystem } from "./pointwise.js";
import { FacePreconditioner } from "./preconditioner.js";
import { termsOf } from "./terms.js";

/** Below the first, derivatives of the window are wrong by 1%, and the Laplacian has growing modes. */
const LEAST_SIZE = 48;
const GOOD_SIZE = 64;
const MOST_SIZE = 256;

function checkSize(size: number, { services }: DiscretisationContext): void {
  if (size < LEAST_SIZE)
    throw optionError(
      "size",
      `A cubed sphere of size ${size} is too coarse for its window. Raise "size" to ${GOOD_SIZE} or more.`,
    );
  if (size > MOST_SIZE || size % 2 === 1)
    throw optionError(
      "size",
      `The size of a cubed sphere must be even and at most ${MOST_SIZE}, after any refinement. It is ${size}.`,
    );
  if (size < GOOD_SIZE)
    services.logger.warn(
      `At size ${size} the window is barely resolved, and the Laplacian may be off by 1%. Raise "size" to ${GOOD_SIZE}.`,
    );
}

export function discretise(context: DiscretisationContext, options: CubedOptions): Promise<System> {
  // Its unknowns are no values, so it averages the uniform species itself.
  const { model } = context;
  const pools = model.species.filter(({ uniform }) => uniform).map(({ name }) => name);
  const species = model.species.map((one) => ({ ...one, uniform: false }));
  return withCompartments({ ...context, model: { ...model, species } }, (own) =>
    discretiseFields(own, options, pools),
  );
}

function discretiseFields(
  context: DiscretisationContext,
  options: CubedOptions,
  pools: readonly string[],
): System {
  const {
    model,
    arena,
    domain: { sphere },
    time,
  } = context;
  if (!sphere)
    throw new InputError(
      'cubed-sphere needs the domain "sphere". On other surfaces, use "rbf-pu" or "fem".',
      { path: ["discretisation"] },
    );
  if (!time)
    throw new InputError(
      'cubed-sphere solves problems in time only: its operators have spurious growing modes, which only the filter after each step removes. Use "rbf-pu" or "fem".',
      { path: ["discretisation"] },
    );
  const side = options.size * 2 ** sphere.level;
  checkSize(side, context);
  const calculus = new Calculus(arena, side, sphere.radius);
  const pointwise = pointwiseSystem(context, calculus, sphere, options.viscosity);
  const bridge = new Bridge(model.species, calculus, pointwise, pools);
  const [fields, stepHooks] = [fieldsOf(bridge, sphere), filterHooks(context, bridge, options)];
  if (!stepHooks)
    context.services.logger.warn(
      'Without its filter, cubed-sphere has modes that grow. Keep the run short, or leave "filter" out.',
    );
  const size = model.species.length * calculus.length;
  const initial = Object.fromEntries(model.species.map((species) => [species.name, species.initial]));
  return {
    arena,
    size,
    blocks: model.species.map(({ name }, at) => ({
      name,
      start: at * calculus.length,
      size: calculus.length,
      algebraic: false,
    })),
    storage: {
      identity: true,
      linear: true,
      timeDependent: false,
      constantJacobian: true,
      accumulate: (_, u, factor, out) => axpy(factor, u, out),
    },
    terms: termsOf(context, bridge, options.viscosity),
    fields,
    capabilities: {
      stepHooks,
      preconditioner: (own) => new FacePreconditioner(own, calculus.grid, size),
    },
    description: `cubed-sphere, 6 faces of ${side} × ${side}${stepHooks ? ", filtered" : ""}`,
    initial: (t, out) => fields.represent(initial, t, out),
    setParameters: (values) => pointwise.setParameters(values),
  };
}
