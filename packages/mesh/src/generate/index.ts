import type { Domain } from "../domain.js";
import type { PolygonOptions } from "./polygon.js";

export { ballDomain } from "./ball.js";
export { annulusDomain, diskDomain, type RoundOptions } from "./rings.js";

/** Triangulates a polygon with holes. The triangulator is imported on first use. */
export async function polygonDomain(options: PolygonOptions): Promise<Domain> {
  return (await import("./polygon.js")).meshPolygon(options);
}
