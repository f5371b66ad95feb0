import type { Form, Scheme, Sites, Test } from "@morphogen/assembly";
import { InputError, type Discretisation, type DisplayMesh, type Feature, type Model } from "@morphogen/core";
import { neg, ONE, type Expr } from "@morphogen/expr";
import { nodalFields } from "./nodal.js";

const SPATIAL: readonly Feature[] = [
  "convection",
  "nonlinear-convection",
  "boundary-value",
  "coupled-boundary-value",
  "boundary-flux",
  "gradients",
  "driven-flux",
  "periodic",
  "species-regions",
  "tissue",
  "transport",
];

export const wellMixed: Discretisation = {
  name: "well-mixed",
  description: "One value for each species, in a model without a domain",
  // Nothing varies in space, so diffusion is zero by definition.
  treats: [
    "diffusion",
    "variable-diffusion",
    "tensor-diffusion",
    "nonlinear-diffusion",
    "uniform-species",
    "exchanges",
  ],
  reasons: Object.fromEntries(SPATIAL.map((feature) => [feature, "it has no space"])),
  async discretise(context) {
    if (context.domain.dimension > 0) {
      throw new InputError(
        '"well-mixed" is for models without a domain. Remove the domain, or choose "grid" or "fem".',
        {
          path: ["discretisation"],
        },
      );
    }
    return (await import("@morphogen/assembly")).assembleSystem(context, pointScheme(context.model));
  },
};

function pointScheme({ species, exchanges }: Model): Scheme {
  const sampling = { kind: "identity" } as const;
  const unknown = Object.fromEntries(species.map(({ name }) => [name, { block: name, sampling }]));
  const sites: Sites = { elements: 1, pointsPerElement: 1, known: {}, unknown };
  const gain = (block: string, integrand: Expr): Test => ({ block, sampling, integrand });
  const forms: Form[] = [
    { tag: "reaction", sites, tests: species.map(({ name, reaction }) => gain(name, reaction)) },
    {
      tag: "exchange",
      sites,
      tests: exchanges.flatMap(({ from, to, rate }) => [gain(from, neg(rate)), gain(to, rate)]),
    },
  ];
  const mesh: DisplayMesh = {
    kind: "simplices",
    dimension: 0,
    spaceDimension: 0,
    points: new Float64Array(0),
    cells: Int32Array.of(0),
  };
  return {
    description: "well mixed",
    forms,
    sitesFor: () => [{ sites, weight: ONE }],
    ...nodalFields(species, sites, mesh, "points"),
  };
}
