# One explicit step, so that the time is that of building and checking the operators.
domain: { type: torus, radius: 20, tube: 9, points: 12000 }
species:
  u: { diffusion: 1, initial: z }
discretisation: { type: rbf-pu }
time: { end: 1e-3, step: 1e-3, integrator: euler }
output: { formats: [] }
report:
  peak: maximum(u)
expect:
  peak: [9, 0.05]
