# Steers Schnakenberg's system by a source. Without the study, q is a parameter.
plugins: [./stopwatch.mjs]
parameters: { steps: 200 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [256, 256] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 1000 }
species:
  u:
    diffusion: 1
    reaction: q
    initial: 1 + 0.1*cos(3*pi*x)*cos(5*pi*y)
  v: { diffusion: 10, initial: 0.9 }
discretisation: grid
time: { end: 1e-4*steps, step: 1e-4, integrator: imex-euler }
study:
  type: control
  optimiser: stopwatch
  controls: { q: {} }
  cost:
    - { type: running, integrand: (u - 1)^2 + 1e-3*q^2 }
    - { type: terminal, integrand: (u - 1 - cos(4*pi*x))^2 }
output: { formats: [] }
