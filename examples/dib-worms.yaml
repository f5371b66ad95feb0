# Case D of D'Autilia (2019), with D derived from C.
title: Holes and worms in an electrodeposit
domain: { type: box, x: [0, 40], y: [0, 40], cells: [101, 101] }
kinetics: { type: dib, A2: 5, B: 28, C: 8 }
species:
  u: { diffusion: 1, initial: 1e-5*random() }
  v: { diffusion: 20, initial: alpha + 1e-5*random() }
discretisation: { type: grid, stencil: ecdf }
time: { end: 50, step: 0.01, integrator: imex-euler }
report:
  lowest_u: minimum(u)
  highest_u: maximum(u)
  lowest_v: minimum(v)
  highest_v: maximum(v)
expect:
  lowest_u: [-0.66, 0.03]
  highest_u: [0.66, 0.03]
  lowest_v: [0.447, 0.005]
  highest_v: [0.558, 0.005]
