# ∂c/∂t + b·∇c = εΔc + spill − q·c, steady. A treatment q, between 0 and 3, removes a pollutant before it
# reaches an intake downstream. The cost weighs the pollution at the intake against the effort, as in the
# pollution problems of Dedè and Quarteroni (2005). The expected values are this model's own.
title: Treat a spill before it reaches an intake
parameters: { effort: 1e-3 }
define:
  spill: 40*exp(-((x - 0.3)^2 + (y - 0.55)^2)/0.01)
domain:
  type: box
  x: [0, 2]
  y: [0, 1]
  cells: [48, 24]
  regions: { intake: x > 1.5 and y > 0.25 and y < 0.5 }
species:
  c:
    diffusion: 0.01
    velocity: [1, 0.4*cos(pi*x)*sin(pi*y)]
    reaction: spill - q*c
    boundary: { left: { value: 0 }, right: outflow }
discretisation: { type: fem, stabilisation: supg }
study:
  type: control
  controls: { q: { min: 0, max: 3 } }
  cost:
    - { type: running, integrand: c^2, region: intake }
    - { type: running, integrand: effort*q^2 }
report:
  optimum: cost
  at_intake: mean(c, intake)
  strongest: maximum(q)
expect:
  optimum: [4.4926e-3, 1e-5]
  strongest: [3, 1e-12]
