# The convergence test of Çıbık and Yılmaz (2018), with the sign of the control corrected.
title: A manufactured steady optimum with VMS
parameters: { n: 64, H: 1/8, eps: 0.1 }
define:
  state: exp(-0.5)*sin(2*pi*x)*sin(2*pi*y)
  laplace: diff(diff(state, x), x) + diff(diff(state, y), y)
  source: -eps*laplace + diff(state, x) + 1.5*state
  target: state - (-eps*laplace - diff(state, x) + state)/2
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: eps, velocity: [1, 0], reaction: source + q - w, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: vms, coarseSpace: gradients, coarseSpacing: H, viscosity: 1/n }
study:
  type: control
  controls: { q: {} }
  cost: [{ type: running, integrand: (w - target)^2/2 + q^2/2 }]
report:
  optimum: cost
  control_error: norm(q + state/2)
  state_error: norm(sqrt((w - state)^2 + diff(w - state, x)^2 + diff(w - state, y)^2))
