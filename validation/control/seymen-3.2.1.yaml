# Example 3.2.1 of Seymen (2013). Without diffusion the least cost is 0.00476.
title: Robin control at both ends of a line
parameters: { n: 64 }
define: { aim: x*(x - 1) }
domain: { type: box, x: [0, 1], cells: [n] }
species:
  w:
    diffusion: 1e-5
    velocity: [-1]
    reaction: -w
    initial: aim
    boundary: { diffusiveInflux: q - 0.1*w }
discretisation: { type: fem, stabilisation: supg, tau: 0.05/n }
time: { end: 1, step: 1/n }
study:
  type: control
  method: one-shot
  controls: { q: { region: boundary } }
  cost:
    - { type: running, integrand: (w - aim)^2/2 }
    - { type: running, integrand: 0.5*q^2/2, region: boundary }
report: { optimum: cost }
