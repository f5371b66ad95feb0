# The protein Lgl in a dividing stem cell (Egger, Fellner, Pietschmann and Tang). It is plain (L) or phosphorylated
# (P) in the cytosol, and binds to the cortex (l), where a kinase acts on one half (p). Each obeys ∂c/∂t = d·Δc plus
# its exchanges. The paper gives no constants; these are in detailed balance.
title: Lgl in the cytosol and on the cortex of a ball
domain:
  type: ball
  radius: 1
  spacing: 0.15
  regions:
    active: { of: boundary, where: x < 0 }
species:
  L: { diffusion: 0.01, initial: x*sin(x + 1) + 0.5 }
  P: { diffusion: 0.02, initial: (2 - x)*cos(x + 1) + 0.5 }
  l: { region: boundary, diffusion: 0.02, initial: 0.3*(2 - y) + 1 }
  p: { region: active, diffusion: 0.04, initial: 0.4*y + 1 }
exchanges:
  - { from: L, to: P, rate: 2*L - P }
  - { from: L, to: l, rate: 4*L - 2*l }
  - { from: l, to: p, rate: 3*l - p }
  - { from: P, to: p, rate: 3*P - p }
time: { end: 3 }
report:
  mass: integral(L + P) + integral(l) + integral(p)
  cortex: integral(l) + integral(p)
  level: equilibrium(L)
  distance: entropy
# The mass and the level are those of the continuous problem, which this mesh meets to 1%.
expect:
  mass: [35.745, 0.36]
  level: [0.4741, 0.005]
