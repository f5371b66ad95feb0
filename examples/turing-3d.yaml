# The kinetics of Schnakenberg (1979) in a cube. In any steady pattern the mean of u is a + b.
title: A Turing pattern in three dimensions
domain: { type: box, x: [0, 1], y: [0, 1], z: [0, 1], cells: [48, 48, 48] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 1000 }
species:
  u: { diffusion: 1, initial: 1 + 0.1*(random() - 0.5) }
  v: { diffusion: 12, initial: 0.9 }
time: { end: 0.4, step: 2e-4, integrator: sbdf2 }
output: { every: 0.05 }
report:
  mean_u: mean(u)
  wavelength: wavelength(u)
expect:
  mean_u: [1, 1e-3]
  wavelength: [0.36, 0.06]
