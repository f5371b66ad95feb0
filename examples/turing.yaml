# Noise on a uniform state grows into spots (Turing, 1952), with the kinetics of Schnakenberg (1979):
#   u' = Δu + γ(a − u + u²v),   v' = 10Δv + γ(b − u²v)
title: Turing spots from noise
domain: { type: box, x: [0, 1], y: [0, 1], cells: [128, 128] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 1000 }
species:
  u: { diffusion: 1, initial: 1 + 0.01*random() }
  v: { diffusion: 10, initial: 0.9 }
time: { end: 1 }
report:
  mean_u: mean(u)
  contrast: maximum(u) - minimum(u)
# In any steady pattern the mean of u is a + b.
expect:
  mean_u: [1, 1e-3]
  contrast: [1.05, 0.2]
