# Oxygen leaks from three vessels into a piece of tissue that consumes it, as in Krogh's (1919) model with the
# uptake of Michaelis and Menten (1913):   Δc = V·c/(K + c),   influx P·(1 − c) at the vessels
# Mixed elements balance the flux in every cell, and write it as the field c_flux.
title: Oxygen round three vessels
parameters: { V: 3, K: 0.1, P: 5 }
define:
  uptake: V*c/(K + c)
domain:
  type: polygon
  outline: [[0, 0], [2, 0], [2.3, 0.7], [1.6, 1.3], [0, 1]]
  holes:
    - { centre: [0.45, 0.5], radius: 0.15 }
    - { centre: [1.2, 0.85], radius: 0.1 }
    - [[1.5, 0.2], [1.85, 0.25], [1.7, 0.5]]
  spacing: 0.04
species:
  c:
    diffusion: 1
    reaction: -uptake
    initial: 1
    boundary:
      holes: { influx: P*(1 - c) }
discretisation: mixed
report:
  lowest: minimum(c)
  consumed: integral(uptake)
  balance: integral(P*(1 - c), holes)/consumed
# Quadratic Lagrange elements on the same mesh give the same consumption.
expect:
  consumed: [5.244, 1e-3]
  balance: [1, 1e-8]
