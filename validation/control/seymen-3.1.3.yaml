# Example 3.1.3 of Seymen (2013). Without diffusion the least cost is 0.29225.
title: Bounded control of a flow in a square
parameters: { n: 16 }
define: { loss: (w - 1)^2/2 + 0.1*q^2/2 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  w: { diffusion: 1e-5, velocity: [-1, -2], reaction: 1 + q - w, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg, tau: 0.1/(n*sqrt(5)) }
time: { end: 1, step: 1/n, integrator: implicit-euler }
study:
  type: control
  controls: { q: { min: 0.5, max: 10 } }
  cost: [{ type: running, integrand: loss }]
output: { every: 1/n }
report: { optimum: cost, running: integral(loss) }
