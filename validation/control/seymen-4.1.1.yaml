# Example 4.1.1 of Seymen (2013). The data are derived from the optimum.
title: A manufactured optimum with a lower bound
parameters: { n: 32, steps: 14, eps: 1e-5 }
define:
  state: exp(-t)*sin(2*pi*x)*sin(2*pi*y)
  p: (1 - t)*state
  best: max(-p, 0)
  along(f): diff(f, x)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  source: diff(state, t) - eps*laplace(state) + along(state) - best
  target: state + diff(p, t) + eps*laplace(p) + along(p)
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: eps, velocity: [1, 0], reaction: source + q, initial: state, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg, tau: 2/(7*n) }
time: { end: 1, step: 1/steps, integrator: crank-nicolson }
study:
  type: control
  gradient: continuous
  controls: { q: { min: 0 } }
  cost: [{ type: running, integrand: (w - target)^2/2 + q^2/2 }]
output: { every: 1/steps }
report:
  state_error: norm(w - state)
  adjoint_error: norm(adjoint_w - p)
  control_error: norm(q - best)
  lowest: minimum(q)
  highest: maximum(q)
