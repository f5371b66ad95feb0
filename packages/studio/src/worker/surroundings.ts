import { didYouMean, type Files, InputError, type PluginLoader, type Services } from "@morphogen/core";
import { fileName } from "../file-names.js";
import type { FileStore } from "../messages.js";

function filesIn(store: FileStore): Files {
  return {
    resolve: (path) => path,
    read(path) {
      // A browser tells the name of a dropped file, but not its folder.
      const bytes = store.get(path) ?? store.get(fileName(path));
      if (bytes) return Promise.resolve(bytes);
      const hint = didYouMean(path, [...store.keys()]);
      return Promise.reject(new InputError(`The page does not have ${path}. Drop that file on it.${hint}`));
    },
  };
}

const pluginLoader: PluginLoader = {
  load: (specifier) =>
    Promise.reject(
      new InputError(
        `"${specifier}" is a plugin, and so is code. The studio runs none: use "morphogen run" for this model.`,
      ),
    ),
};

/** All that a model can reach from the page. */
export const servicesWith = (store: FileStore): Partial<Services> => ({
  files: filesIn(store),
  pluginLoader,
});
