import type { DomainType } from "@morphogen/core";
import { box } from "./box.js";

export const domainTypes: DomainType[] = [box];
