# Example 3.1.2 of Seymen (2013). Without diffusion the least cost is 0.0238, twice the published one.
title: Bounded control of a flow on a line
parameters: { n: 64 }
define: { hump: 2*x*(1 - x) }
domain: { type: box, x: [0, 1], cells: [n] }
species:
  w: { diffusion: 1e-5, velocity: [-1], reaction: 1 + q - w, initial: hump, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg, tau: 0.1/n }
time: { end: 1, step: 1/n }
study:
  type: control
  method: one-shot
  controls: { q: { min: 0, max: 0.3 } }
  cost: [{ type: running, integrand: (w - hump)^2/2 + 0.05*q^2/2 }]
report: { optimum: cost }
