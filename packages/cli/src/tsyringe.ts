import { EXTENSION_POINTS, type Plugin, tokens } from "@morphogen/core";

/** The part of tsyringe's `DependencyContainer` that is used, so that nobody else has to install tsyringe. */
export interface TsyringeContainer {
  isRegistered(token: symbol, recursive?: boolean): boolean;
  resolve(token: symbol): unknown;
  resolveAll(token: symbol): unknown[];
}

/** Makes a plugin of all that the container, or a parent of it, has registered under Morphogen's `tokens`. */
export function fromTsyringe(name: string, container: TsyringeContainer): Plugin {
  const registered = Object.entries(tokens).filter(([, token]) => container.isRegistered(token, true));
  const points = registered.filter(([key]) => key in EXTENSION_POINTS);
  const services = registered.filter(([key]) => !(key in EXTENSION_POINTS));
  return {
    name,
    ...Object.fromEntries(points.map(([point, token]) => [point, container.resolveAll(token)])),
    services: Object.fromEntries(services.map(([service, token]) => [service, container.resolve(token)])),
  };
}
