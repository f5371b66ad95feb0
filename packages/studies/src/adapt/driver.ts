import type { AdaptiveDriver } from "@morphogen/core";
import { MeshHistory } from "./history.js";
import { searchMesh } from "./search.js";

/** The search for one mesh, for studies of other packages. */
export const adaptiveDriver: AdaptiveDriver = {
  async search(context, { domain, settings, judged }, attempt) {
    const history = new MeshHistory(judged.map((name) => ({ name })));
    const problem = { ...context.problem, domain, time: undefined };
    const { trial } = await searchMesh({ context, settings, problem, history, t: 0 }, async (mesh) => {
      const trial = await attempt(mesh);
      return { trial, system: trial.system, estimates: [trial.estimates] };
    });
    return { last: trial, findings: history.findings() };
  },
};
