# Spots spread from the rim of a red blood cell (Fuselier and Wright, 2013), with the kinetics of Barrio et al. (1999):
#   u' = 0.516δΔu + αu(1 − τ₁v²) + v(1 − τ₂u),   v' = δΔv + βv + ατ₁uv² + u(γ + τ₂v)
title: Spots on a red blood cell, from scattered points
parameters: { delta: 4.5e-3 }
domain: { type: red-blood-cell, points: 3000 }
kinetics: turing
species:
  u: { diffusion: 0.516*delta, initial: "if(abs(z) < 0.1, random() - 0.5, 0)" }
  v: { diffusion: delta, initial: "if(abs(z) < 0.1, random() - 0.5, 0)" }
time: { end: 600 }
report:
  peak: maximum(u)
expect:
  peak: [15, 5]
