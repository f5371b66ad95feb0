# The first example of Çıbık and Yılmaz (2018). Their second has eps = 1e-8 and n = 64.
title: Control of a flow with hardly any diffusion
parameters: { n: 32, eps: 1e-6 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: eps, velocity: [1, 0], reaction: q, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: vms, coarseSpace: gradients, coarseSpacing: 1/8, viscosity: 1/n }
study:
  type: control
  method: all-at-once
  controls: { q: {} }
  cost: [{ type: running, integrand: (w - sin(pi*x)*sin(pi*y))^2/2 + 1e-3*q^2/2 }]
report: { optimum: cost, lowest: minimum(q), highest: maximum(q) }
