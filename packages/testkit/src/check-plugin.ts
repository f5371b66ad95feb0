import { createScope, type Contribution, type Plugin } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import type { LawOptions } from "./bench.js";
import { checkTransport } from "./laws/any-transport.js";
import { checkCost, type CostLawOptions } from "./laws/cost.js";
import { checkDiscretisation } from "./laws/discretisation.js";
import { checkIntegrator } from "./laws/integrator.js";
import { checkKinetics } from "./laws/kinetics.js";
import { checkReducer } from "./laws/reducer.js";
import type { MixtureLawOptions } from "./laws/transport.js";

export interface PluginLawOptions extends Omit<LawOptions, "options"> {
  /** The options of each contribution that needs some, by its name. */
  readonly options?: Readonly<Record<string, LawOptions["options"]>>;
  /** What the cases of a transport law or a cost need besides, by its name. */
  readonly cases?: Readonly<Record<string, Omit<MixtureLawOptions & CostLawOptions, keyof LawOptions>>>;
}

/** Checks every claimed law of the parts of a plugin that the kit has laws for. Returns the laws by name. */
export async function checkPlugin(
  plugin: Plugin,
  settings: PluginLawOptions = {},
): Promise<Record<string, string[]>> {
  const plugins = [...(settings.plugins ?? []), plugin];
  const scope = createScope({ plugins: [...defaultPlugins, ...plugins], services: settings.services });
  const checked: Record<string, string[]> = {};

  async function checkAll<Entry extends Contribution>(
    entries: readonly Entry[],
    check: (entry: Entry, options: LawOptions) => Promise<string[]>,
  ): Promise<void> {
    for (const entry of entries.filter((other) => scope.ownerOf(other) === plugin.name)) {
      // What a module binds is already made, and would clash with itself if the module were loaded again.
      const others = plugin.module ? settings.plugins : plugins;
      checked[entry.name] = await check(entry, {
        ...settings,
        ...settings.cases?.[entry.name],
        plugins: others,
        options: settings.options?.[entry.name],
      });
    }
  }

  await checkAll(scope.list("kinetics"), checkKinetics);
  await checkAll(scope.list("discretisations"), checkDiscretisation);
  await checkAll(scope.list("integrators"), checkIntegrator);
  await checkAll(scope.list("reducers"), checkReducer);
  await checkAll(scope.list("transports"), checkTransport);
  await checkAll(scope.list("costFunctionals"), checkCost);
  return checked;
}
