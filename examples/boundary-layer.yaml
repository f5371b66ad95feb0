# A skew flow carries a step to the far walls, where it meets layers much thinner than a cell
# (Brooks and Hughes, 1982):   b·∇u = εΔu,   b = (cos 30°, sin 30°)
# With "stabilisation: none", wiggles fill the whole square.
title: Boundary layers with SUPG
parameters: { eps: 1e-3 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [48, 48] }
species:
  u:
    diffusion: eps
    velocity: [cos(pi/6), sin(pi/6)]
    boundary:
      left: { value: "if(y > 0.2, 1, 0)" }
      default: { value: 0 }
discretisation: { type: fem, stabilisation: supg }
report:
  plateau: at(u, 0.5, 0.75)
  ahead: at(u, 0.75, 0.25)
  total: integral(u)
# As ε falls, u tends to 1 above the line y = 0.2 + x·tan 30°, on an area of 0.511. The layers take a cell off that.
expect:
  plateau: [1, 1e-3]
  ahead: [0, 1e-3]
  total: [0.511, 0.02]
