# With cubic coupling alone, the kinetics of Barrio et al. (1999) makes stripes; here on a torus, as in Islas (2021):
#   u' = 0.516δΔu + αu(1 − τ₁v²) + v,   v' = δΔv + βv + ατ₁uv² + γu
title: Stripes on a torus, from scattered points
parameters: { delta: 3e-3 }
domain: { type: torus, radius: 1, tube: 0.45, points: 4000 }
kinetics: { type: turing, tau1: 3.5, tau2: 0 }
species:
  u: { diffusion: 0.516*delta, initial: random() - 0.5 }
  v: { diffusion: delta, initial: random() - 0.5 }
time: { end: 1500 }
report:
  amplitude: sqrt(mean(u^2))
  # Stripes, unlike spots, are as deep as they are high.
  balance: mean(u^3)/mean(u^2)^1.5
expect:
  amplitude: [0.11, 0.02]
  balance: [0, 0.1]
