# The data are derived from the optimum, whose adjoint p has no flux through the left side.
title: Manufactured distributed and boundary control in two dimensions
parameters: { n: 8, eps: 0.1 }
define:
  state: exp(-t)*cos(x)*sin(pi*y)
  p: (t - 1)*cos(pi*x/2)*sin(pi*y)
  best: min(-p, 0.5)
  best_flux: max(-p, 0.2)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  source: diff(state, t) - eps*laplace(state) + diff(state, y) + state^3 - best
  target: state + diff(p, t) + eps*laplace(p) + diff(p, y) - 3*state^2*p
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w:
    diffusion: eps
    velocity: [0, 1]
    reaction: source + q - w^3
    initial: state
    boundary: { left: { influx: g - best_flux }, default: { value: state } }
discretisation: { type: fem, stabilisation: none }
time: { end: 1, step: 1/n, integrator: crank-nicolson }
study:
  type: control
  controls:
    q: { max: 0.5, space: pointwise }
    g: { min: 0.2, region: left, space: pointwise }
  cost:
    - { type: running, integrand: (w - target)^2/2 + q^2/2 }
    - { type: running, integrand: g^2/2, region: left }
output: { every: 1/n }
report:
  state_error: norm(w - state)
  adjoint_error: norm(adjoint_w - p)
  control_error: norm(q - best)
  boundary_error: norm(g - best_flux)
