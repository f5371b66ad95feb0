# A solid on (0, X) grows from its vapour on (X, 1), after Cancès, Cauvin-Vila, Chainais-Hillairet and
# Ehrlacher (2024). With κ the potentials of the gas, each species crosses the interface at the rate
#   F_i = exp(κ_i/2) u_i(X−) − exp(−κ_i/2) u_i(X+),   and X' = −Σ F_i
title: A solid grows from its vapour
domain: { type: box, x: [0, 1], cells: [100] }
species:
  a: { initial: (1 + cos(pi*x))/4 }
  b: { initial: (1 + cos(pi*x))/4 }
  c: { initial: (1 - cos(pi*x))/2 }
transport:
  type: two-phase
  position: 0.51
  left:
    type: size-exclusion
    diffusivities: [[a, b, 0.2], [a, c, 1], [b, c, 0.1]]
  right:
    type: stefan-maxwell
    frictions: [[a, b, 0.2], [a, c, 1], [b, c, 0.1]]
    potentials: { a: ln(6), b: ln(0.25), c: ln(0.25) }
time: { end: 1 }
report:
  interface: interface
  entropy: entropy
  to_go: equilibriumInterface - interface
# From a spectral solution. In equilibrium X = 49/60.
expect:
  interface: [0.8062695, 1e-3]
  entropy: [-1.0885022, 2e-3]
