# The two-stage image fit of D'Autilia (2019): a scan of the plane of C and B, then a search from its best point.
# deposit.png is v at the end of this model with C = 3 and B = 66, drawn in grey at two pixels a cell, with Gaussian
# noise of a tenth of its range. Pixels can be matched only because the initial noise is the same here; for a real
# micrograph, use { type: spectrum, compare: radial }.
title: Recover parameters from a picture of a pattern
domain: { type: box, x: [0, 50], y: [0, 36], cells: [70, 50] }
kinetics: { type: dib, A2: 1, B: 80, C: 3.8 }
species:
  u: { diffusion: 1, initial: 0.01*random() }
  v: { diffusion: 20, initial: alpha + 0.01*random() }
time: { end: 20, step: 0.02, integrator: sbdf2 }
study:
  type: fit
  unknowns:
    C: { min: 2.85, max: 4 }
    B: { min: 50, max: 90 }
  scan: 4
  cost:
    - { type: image, data: deposit.png, observe: v, normalise: variance }
report:
  fitted_C: C
  fitted_B: B
expect:
  fitted_C: [3, 0.03]
  fitted_B: [66, 0.66]
