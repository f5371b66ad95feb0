# The first example of Fu, Rui and Guo (2013). The data are derived from the optimum.
title: Control of a sharp peak in a rotating flow
parameters: { n: 64, mu: 1e-5, c: 1 }
define:
  rho: (x - 0.5)^2 + (y - 0.5)^2
  p: sin(pi*t/2)*sin(pi*x)*sin(pi*y)*exp(-rho/sqrt(mu))
  state: p*(1 + 4*sqrt(mu) + 2*mu*pi^2 - 4*rho)
  reference: 1 - sin(pi*x) - sin(pi*y)
  best: clip(reference - p, 0, 0.5)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  along(f): (y - 0.5)*diff(f, x) + (0.5 - x)*diff(f, y)
  source: diff(state, t) - mu*laplace(state) + along(state) + c*state - best
  target: state + diff(p, t) + mu*laplace(p) + along(p) - c*p
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w:
    diffusion: mu
    velocity: [(y - 0.5), (0.5 - x)]
    form: advective
    reaction: source + q - c*w
    initial: state
    boundary: { value: 0 }
discretisation: { type: fem, stabilisation: characteristics, projection: l2 }
time: { end: 1, step: 1/n }
study:
  type: control
  controls: { q: { min: 0, max: 0.5 } }
  cost:
    - { type: running, integrand: (w - target)^2/2 + (q - reference)^2/2 }
    - { type: terminal, integrand: (w - state + p)^2/2 }
output: { every: 1/n }
report:
  state_error: norm(w - state)
  adjoint_error: norm(adjoint_w - p)
  control_error: norm(q - best)
  lowest: minimum(w)
  highest: maximum(w)
