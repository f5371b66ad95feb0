# A thin bistable front (Nagumo, Arimoto and Yoshizawa, 1962) spreads from a corner:
#   ∂u/∂t = ε·Δu + u·(1 − u)·(u − a)/ε
# Its radius follows dR/dt = √2·(1/2 − a) − ε/R. The mesh is fine only in the band that it crosses in each interval.
title: A mesh that follows a front
parameters: { ε: 0.008, a: 0.2 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: 16 }
species:
  u:
    diffusion: ε
    reaction: u*(1 - u)*(u - a)/ε
    initial: 1/(1 + exp((hypot(x, y) - 0.3)/(sqrt(2)*ε)))
time: { end: 1, tolerance: 1e-3 }
adapt: { relative: 0.3, times: 5, checks: 4 }
report:
  radius: sqrt(4*integral(u)/pi)
expect:
  radius: [0.7074, 5e-3]
