import { assembleSystem, crossTerms, withCompartments } from "@morphogen/assembly";
import type { DiscretisationContext, DisplayMesh, System } from "@morphogen/core";
import { loadSurfaces, WHOLE_DOMAIN } from "@morphogen/mesh";
import { kernelOf } from "../kernels.js";
import type { PuOptions } from "../options.js";
import { diffusionForms } from "./diffusion.js";
import { formsOf, nodalSites } from "./forms.js";
import { nodesOf } from "./nodes.js";
import { observationSites } from "./observe.js";
import { Partition } from "./partition.js";
import { patchesOf } from "./patches.js";
import { checkTensors, stabilise } from "./stability.js";

function span(values: readonly number[]): string {
  const ends = [Math.min, Math.max].map((pick) => Number(values.reduce((a, b) => pick(a, b)).toPrecision(3)));
  return [...new Set(ends)].join(" to ");
}

function describe({ nodes, patches, shapes }: Partition, options: PuOptions): string {
  const shape = kernelOf(options).hasShape ? ` of shape ${span([...shapes])}` : "";
  const [sizes, radii] = [
    span(patches.map(({ members }) => members.length)),
    span(patches.map(({ radius }) => radius)),
  ];
  return `rbf-pu on ${nodes.count} nodes, ${options.kernel}${shape}, ${patches.length} patches of ${sizes} nodes and radius ${radii}`;
}

export function discretise(context: DiscretisationContext, options: PuOptions): Promise<System> {
  return withCompartments(context, (own) => discretiseFields(own, options));
}

async function discretiseFields(context: DiscretisationContext, options: PuOptions): Promise<System> {
  const { model, arena, domain, services } = context;
  const surfaces = await loadSurfaces();
  const nodes = nodesOf(context, options, surfaces);
  const patches = patchesOf(nodes, options, domain.sphere, surfaces);
  const partition = new Partition(
    arena,
    nodes,
    patches,
    { kernel: kernelOf(options), constant: options.constant, smooths: !domain.cloud?.().exact },
    options.shape,
  );
  stabilise(context, partition);
  for (const { name } of model.species.filter(({ velocity, diffusion }) => velocity && !diffusion)) {
    if (crossTerms(context.bindings.transport, name).some(({ driver }) => driver === name)) continue;
    services.logger.warn(
      `${name} flows without diffusion, so errors of rbf-pu may grow over long times. Give it a small diffusivity.`,
    );
  }

  const sites = nodalSites(model, partition);
  const mesh: DisplayMesh = {
    kind: "simplices",
    dimension: 2,
    spaceDimension: 3,
    points: nodes.points,
    cells: nodes.cells,
  };
  const system = assembleSystem(context, {
    description: describe(partition, options),
    blocks: model.species.map(({ name }) => ({ name, size: nodes.count })),
    forms: [...formsOf(model, partition, sites), ...diffusionForms(context, partition, sites)],
    sitesFor: observationSites(model, partition, sites),
    represent: (formulas, evaluator) =>
      Object.fromEntries(
        Object.entries(formulas).map(([name, formula]) => [name, evaluator.sample(sites, formula)]),
      ),
    display: (evaluator) => [
      {
        region: WHOLE_DOMAIN,
        mesh,
        fields: model.species.map(({ name }) => ({
          name,
          location: "points",
          components: 1,
          values: evaluator.block(name),
        })),
      },
    ],
  });
  checkTensors(context, partition, system);
  return system;
}
