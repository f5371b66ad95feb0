# Example 4.1.3 of Seymen (2013), with the state corrected so that it solves the equations. 4.1.2 has no max.
title: A manufactured optimum with a moving layer
parameters: { n: 64, steps: 64, eps: 1e-5 }
define:
  phase: t - (x + y)/2
  layer: sin(2*pi*x)*sin(2*pi*y)*exp((cos(phase) - 1)/sqrt(eps))
  p: sin(pi*t)*layer
  state: p*(sin(phase)/(2*sqrt(eps)) + 8*pi^2*eps + sqrt(eps)/2*cos(phase) - sin(phase)^2/2) - pi*cos(pi*t)*layer
  best: clip(-p, 0, 0.5)
  along(f): (diff(f, x) + diff(f, y))/2
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  source: diff(state, t) - eps*laplace(state) + along(state) - best
  target: state + diff(p, t) + eps*laplace(p) + along(p)
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: eps, velocity: [0.5, 0.5], reaction: source + q, initial: state, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg, tau: 1/(8*n) }
time: { end: 1, step: 1/steps, integrator: crank-nicolson }
study:
  type: control
  gradient: continuous
  controls: { q: { min: 0, max: 0.5 } }
  cost: [{ type: running, integrand: (w - target)^2/2 + q^2/2 }]
output: { every: 1/steps }
report:
  state_error: norm(w - state)
  adjoint_error: norm(adjoint_w - p)
  control_error: norm(q - best)
  lowest: minimum(q)
  highest: maximum(q)
