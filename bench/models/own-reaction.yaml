# grid-explicit.yaml, with the rates written out.
domain: { type: box, x: [0, 1], y: [0, 1], cells: [256, 256] }
parameters: { a: 0.1, b: 0.9, gamma: 1000 }
species:
  u:
    diffusion: 1
    reaction: gamma*(a - u + u^2*v)
    initial: 1 + 0.1*cos(3*pi*x)*cos(5*pi*y)
  v: { diffusion: 10, reaction: gamma*(b - u^2*v), initial: 0.9 }
discretisation: grid
time: { end: 0.005, step: 2.5e-7, integrator: euler }
output: { formats: [] }
report:
  peak: maximum(u)
expect:
  peak: [1.1466386067, 1e-7]
