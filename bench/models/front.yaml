# A plane bistable front, whose exact solution is known.
title: A thin front crosses the mesh at an angle
parameters: { ε: 0.002, a: 0.2 }
define:
  exact: 1/(1 + exp((0.8*x + 0.6*y - 0.3 - sqrt(2)*(0.5 - a)*t)/(sqrt(2)*ε)))
domain: { type: box, x: [0, 1], y: [0, 1], cells: 16 }
discretisation: fem
species:
  u: { diffusion: ε, reaction: u*(1 - u)*(u - a)/ε, initial: exact, boundary: { value: exact } }
time: { end: 0.05, step: 0.001, integrator: sbdf2 }
output: { every: 0.05, formats: [] }
report:
  error: norm(u - exact)
expect:
  error: [0, 2.5e-3]
