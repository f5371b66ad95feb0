import type { DomainType } from "@morphogen/core";
import { box } from "./box.js";
import { file } from "./file.js";
import { surface } from "./formula-surface.js";
import { polygon } from "./polygon.js";
import { annulus, ball, disk } from "./round.js";
import { redBloodCell, sphere, torus } from "./surfaces.js";

export const domainTypes: DomainType[] = [
  box,
  disk,
  annulus,
  ball,
  polygon,
  sphere,
  torus,
  redBloodCell,
  surface,
  file,
];
