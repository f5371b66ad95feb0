# Example 4.2.1 of Seymen (2013), which gives no target, initial state or end. Those here are our own.
title: Robin control of a channel
domain: { type: box, x: [0, 1], y: [0, 0.2], cells: [40, 8] }
species:
  w: { diffusion: 1e-3, velocity: [1, 0], reaction: -w, boundary: { diffusiveInflux: q - 1e3*w } }
discretisation: { type: fem, stabilisation: supg, tau: 1/80 }
time: { end: 1, step: 1/16, integrator: crank-nicolson }
study:
  type: control
  controls: { q: { region: boundary } }
  cost:
    - { type: running, integrand: (w - 10*t*(1 - x))^2/2 }
    - { type: running, integrand: 1e-4*q^2/2, region: boundary }
report: { optimum: cost }
