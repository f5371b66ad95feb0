# Figure 2a of Garvie and Trenchea (2007):
#   u' = Δu + u(1 − u) − uv/(u + α),   v' = Δv + βuv/(u + α) − γv
title: A spiral wave of prey and predators
domain: { type: box, x: [0, 400], y: [0, 400], cells: [200, 200] }
kinetics: { type: holling, alpha: 0.4, beta: 2, gamma: 0.6 }
species:
  u:
    diffusion: 1
    initial: 6/35 - 2e-7*(x - 0.1*y - 225)*(x - 0.1*y - 675)
  v:
    diffusion: 1
    initial: 116/245 - 3e-5*(x - 450) - 1.2e-4*(y - 150)
discretisation: { type: grid, stencil: spectral }
time: { end: 150, step: 0.25, integrator: etdrk4 }
report:
  prey: mean(u)
  predators: mean(v)
  centre: at(u, 200, 200)
expect:
  prey: [0.3191, 2e-3]
  predators: [0.3930, 2e-3]
  centre: [0.188, 2e-3]
