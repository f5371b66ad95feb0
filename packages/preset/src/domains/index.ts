import type { DomainType } from "@morphogen/core";
import { box } from "./box.js";
import { file } from "./file.js";
import { polygon } from "./polygon.js";
import { annulus, ball, disk } from "./round.js";

export const domainTypes: DomainType[] = [box, disk, annulus, ball, polygon, file];
