# The example of Lu (2016), with the flow turned to suit its layers and the cost shifted to make its control optimal.
title: Control of a flow with layers, by the mixed method
parameters: { n: 16, eps: 1e-4 }
define:
  state: sin(x)*y^2*(1 - exp((2*x - 2)/eps))*(1 - exp((3*y - 3)/eps))
  p: sin(pi*x)*sin(pi*y)*exp(-100*((x - 0.5)^2 + (y - 0.5)^2))
  free: 1 - cos(pi*x/2) - cos(pi*y/2)
  best: max(free, 0)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  along(f): 2*diff(f, x) + 3*diff(f, y)
  source: -eps*laplace(state) + along(state) + state - best
  target: state + eps*laplace(p) + along(p) - p
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n], diagonal: cross }
species:
  w: { diffusion: eps, velocity: [2, 3], reaction: source + q - w, boundary: { value: 0 } }
discretisation: { type: mixed, order: 0 }
study:
  type: control
  controls: { q: { min: 0 } }
  cost:
    - { type: running, integrand: "eps*(diff(w - state, x)^2 + diff(w - state, y)^2)/2" }
    - { type: running, integrand: (w - target)^2/2 + (q - free - p)^2/2 }
report:
  control_error: norm(q - best)
  state_error: norm(w - state)
  adjoint_error: norm(adjoint_w - p)
