# A quarter of Figure 2d of Garvie and Trenchea (2007), with Ivlev's response. Ahead of the front the predator
# grows by a factor of 1e23, so the grid leaves its transforms aside and tiny values stay accurate.
title: Predators invade a field of prey
domain: { type: box, x: [0, 200], y: [0, 200], cells: [200, 200] }
kinetics: { type: ivlev, alpha: 1.5, beta: 1, gamma: 5 }
species:
  u: { diffusion: 1, initial: 1 }
  v: { diffusion: 1, initial: 0.2*(x^2 + y^2 < 400) }
time: { end: 110, step: 0.05, integrator: sbdf2 }
report:
  fewest_prey: minimum(u)
  most_predators: maximum(v)
  far_corner: at(abs(v), 199.5, 199.5)
expect:
  fewest_prey: [0.067, 0.01]
  most_predators: [0.594, 0.01]
  far_corner: [0, 1e-12]
