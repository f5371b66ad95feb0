# The DIB model of D'Autilia (2019). With no domain, every wavenumber is allowed.
title: Will the electrodeposition model form a pattern?
kinetics: { type: dib, A1: 10, A2: 1, B: 66, C: 3, alpha: 0.5, gamma: 0.2, k2: 2.5, k3: 1.5, rho: 1 }
species:
  u: { diffusion: 1, initial: 0 }
  v: { diffusion: 20, initial: 0.5 }
study: stability
report:
  rate: growth
expect:
  rate: [1.1009, 1e-4]
