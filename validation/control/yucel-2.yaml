# Example 6.2 of Yücel, Stoll and Benner.
title: Control of two reacting species with boundary layers
parameters: { n: 32, gamma: 0.1 }
define: { rate: -gamma*u*v/(1 + v) }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  u: { diffusion: 1e-6, velocity: [1, 1], reaction: c - rate, boundary: { value: 0 } }
  v: { diffusion: 1e-6, velocity: [-1, -2], reaction: 1 - v - rate, boundary: { value: 0 } }
discretisation: dg
study:
  type: control
  method: all-at-once
  controls: { c: {} }
  cost: [{ type: running, integrand: (u - 1)^2/2 + (v - 1)^2/2 + 1e-4*c^2/2 }]
report: { optimum: cost, total: integral(v) }
