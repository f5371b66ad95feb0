# Example 3.1.1 of Seymen (2013). Without diffusion the least cost is 0.042258.
title: Distributed control of a flow on a line
parameters: { n: 32 }
domain: { type: box, x: [0, 1], cells: [n] }
species:
  w: { diffusion: 1e-5, velocity: [-1], reaction: 1 + q - w, initial: 1, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg, tau: 0.1/n }
time: { end: 1, step: 1/n }
study:
  type: control
  method: one-shot
  controls: { q: {} }
  cost: [{ type: running, integrand: (w - 1)^2/2 + 0.01*q^2/2 }]
report: { optimum: cost }
