import type { Kinetics } from "@morphogen/core";
import { allenCahn } from "./allen-cahn.js";
import { brusselator } from "./brusselator.js";
import { dib } from "./dib.js";
import { fisherKpp } from "./fisher-kpp.js";
import { fitzhughNagumo } from "./fitzhugh-nagumo.js";
import { giererMeinhardt } from "./gierer-meinhardt.js";
import { grayScott } from "./gray-scott.js";
import { holling } from "./holling.js";
import { ivlev } from "./ivlev.js";
import { lotkaVolterra } from "./lotka-volterra.js";
import { oregonator } from "./oregonator.js";
import { rop } from "./rop.js";
import { ropScaled } from "./rop-scaled.js";
import { schnakenberg } from "./schnakenberg.js";
import { turing } from "./turing.js";

export const library: readonly Kinetics[] = [
  allenCahn,
  brusselator,
  dib,
  fisherKpp,
  fitzhughNagumo,
  giererMeinhardt,
  grayScott,
  holling,
  ivlev,
  lotkaVolterra,
  oregonator,
  rop,
  ropScaled,
  schnakenberg,
  turing,
];
