import { runWith } from "../../../test/support/schemes.js";

export { meshFile, unevenDomain } from "../../../test/support/schemes.js";

/** Runs a model by finite elements. `domain` may be a `Domain`. */
export const run = ({ fem = {}, ...model }) => runWith({ type: "fem", ...fem }, model);

export const reports = async (model) => (await run(model)).summary.reports;

/** The order at which the report `error` falls when the domain is refined once. */
export async function observedOrder(model) {
  const coarse = await reports(model);
  const fine = await reports({ ...model, domain: model.domain.refined() });
  return Math.log2(coarse.error / fine.error);
}
