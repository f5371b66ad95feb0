# Scheme 2 of Garvie and Trenchea (2007), with the kinetics written out.
title: Prey and predator with a Holling response
parameters: { alpha: 0.3, beta: 2, gamma: 0.8 }
define:
  holling(s): s/(s + alpha)
domain: { type: box, x: [0, 50], cells: [50] }
species:
  u:
    diffusion: 1
    reaction: u*(1 - u) - v*holling(u)
    initial: 0.2*(1 + cos(pi*x/16))
  v:
    diffusion: 1
    reaction: beta*v*holling(u) - gamma*v
    initial: 0.4*(1 + sin(pi*x/16))
discretisation: { type: fem, order: 1, mass: lumped }
time: { end: 10/7, step: 1/7, integrator: imex-euler }
report:
  prey: at(u, 25)
  predator: at(v, 25)
expect:
  prey: [0.5253960270, 1e-9]
  predator: [0.0438712072, 1e-9]
