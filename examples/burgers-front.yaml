# A viscous shock of Burgers' equation (1948) crosses the mesh at a slant, and is about a cell wide:
#   u' + ∇·(u²/2, u²/4) = εΔu
# Its exact shape is a tanh, which moves along x + y/2 at the speed 5/8.
title: A front with discontinuous elements
parameters: { eps: 0.01 }
define:
  exact: (1 - tanh((x + y/2 - 0.3 - 0.625*t)/(4*eps)))/2
domain: { type: box, x: [0, 1], y: [0, 1], cells: [16, 16] }
species:
  u:
    diffusion: eps
    velocity: [u/2, u/4]
    initial: exact
    boundary: { value: exact }
discretisation: { type: dg, order: 3 }
time: { end: 0.8, tolerance: 1e-3 }
report:
  error: norm(u - exact)
expect:
  error: [0, 2e-3]
