export { meshes, type DomainCase } from "./arbitraries/domains.js";
export { exchangeNetworks } from "./arbitraries/exchanges.js";
export { diffusivities, states, velocities } from "./arbitraries/formulas.js";
export { pairCoefficients } from "./arbitraries/mixtures.js";
export { reactionNetworks } from "./arbitraries/networks.js";
export { LawViolation, type LawOptions } from "./bench.js";
export { checkPlugin } from "./check-plugin.js";
export { checkTransport } from "./laws/any-transport.js";
export { checkCost, type CostLawOptions } from "./laws/cost.js";
export {
  assertConservesMass,
  assertEntropyDecays,
  assertJacobianMatches,
  assertKeepsConstants,
  assertKeepsPositivity,
  checkDiscretisation,
} from "./laws/discretisation.js";
export { assertExchangesConserveMass, assertExchangesDissipateEntropy } from "./laws/exchanges.js";
export {
  assertHasOrder,
  assertKeepsLinearInvariants,
  assertRestartChangesNothing,
  checkIntegrator,
} from "./laws/integrator.js";
export {
  assertConservesTotals,
  assertDissipatesEntropy,
  assertQuasiPositive,
  assertRatesAreSmooth,
  assertSplitMatches,
  checkKinetics,
} from "./laws/kinetics.js";
export { assertConvergesAtOrder } from "./laws/order.js";
export { assertKeepsMixture, assertSlopesMatch, type MixtureLawOptions } from "./laws/transport.js";
export {
  assertBasisIsOrthonormal,
  assertExactAtFullRank,
  assertProjectionIsOptimal,
  assertTermsAreExactOnSnapshots,
  checkReducer,
} from "./laws/reducer.js";
