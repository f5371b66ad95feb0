# The first example of Lu and Zhang (2016). Their second, and those of Lu, Zhang, Cao, Li and Yang (2016), change
# the exact state, the adjoint p, the power, the bounds and k, for which the target of the flux is k∇state.
title: Control of a semilinear equation, by the mixed method
parameters: { n: 32, power: 3, k: 0.5 }
define:
  state: sin(2*pi*x)*sin(2*pi*y)
  p: 2*state
  best: max(-p, 0)
  # The adjoint's flux is minus the gradient of this.
  potential: p - (1 + k)*state
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  length(f): sqrt(diff(f, x)^2 + diff(f, y)^2)
  source: -laplace(state) + state^power - best
  target: state + laplace(potential) - power*state^(power - 1)*p
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: 1, reaction: source + q - w^power, boundary: { value: 0 } }
discretisation: { type: mixed, order: 0 }
study:
  type: control
  method: all-at-once
  controls: { q: { min: 0 } }
  cost:
    - { type: running, integrand: "(diff(w + k*state, x)^2 + diff(w + k*state, y)^2)/2" }
    - { type: running, integrand: (w - target)^2/2 + q^2/2 }
report:
  control_error: norm(q - best)
  state_error: norm(w - state)
  flux_error: norm(length(w - state))
  adjoint_flux_error: norm(length(adjoint_w - potential))
  control_projected: projectionError(q, best)
  state_projected: projectionError(w, state)
  flux_projected: fluxProjectionError(w, state)
  control_largest: maximum(abs(q - best))
  state_largest: maximum(abs(w - state))
  adjoint_largest: maximum(abs(adjoint_w - p))
  flux_largest: maximum(length(w - state))
