# The second example of Fu, Rui and Guo (2013). The data are derived from the optimum.
title: Control of a rotating Gaussian
parameters: { n: 64, mu: 1e-4, c: 0 }
define:
  spread: 0.004 + 4*mu*t
  state: 0.004/spread*exp(-((x*cos(t) + y*sin(t) + 0.25)^2 + (y*cos(t) - x*sin(t))^2)/spread)
  p: 0
  reference: sin(pi*t/2)*sin(pi*x)*sin(pi*y)
  best: clip(reference, -0.5, 0.5)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  along(f): (-y)*diff(f, x) + x*diff(f, y)
  source: diff(state, t) - mu*laplace(state) + along(state) + c*state - best
  target: state + diff(p, t) + mu*laplace(p) + along(p) - c*p
domain: { type: box, x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [n, n] }
species:
  w:
    diffusion: mu
    velocity: [(-y), x]
    form: advective
    reaction: source + q - c*w
    initial: state
    boundary: { value: 0 }
discretisation: { type: fem, stabilisation: characteristics, projection: ritz }
time: { end: 1, step: 1/n }
study:
  type: control
  controls: { q: { min: -0.5, max: 0.5 } }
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
