# Example 3.1.3 of Seymen (2013), without bounds. Without the study, q is a parameter.
plugins: [./stopwatch.mjs]
parameters: { steps: 200 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [160, 160] }
species:
  w: { diffusion: 1e-5, velocity: [-1, -2], reaction: 1 + q - w, boundary: { value: 0 } }
discretisation: { type: fem, stabilisation: supg }
time: { end: 0.005*steps, step: 0.005, integrator: crank-nicolson }
study:
  type: control
  optimiser: stopwatch
  controls: { q: {} }
  cost: [{ type: running, integrand: (w - 1)^2 + 0.1*q^2 }]
output: { formats: [] }
