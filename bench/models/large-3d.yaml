domain: { type: box, x: [0, 1], y: [0, 1], z: [0, 1], cells: [100, 100, 100] }
species:
  u: { diffusion: 1 + x, reaction: u*(1 - u), initial: exp(-20*(x^2 + y^2 + z^2)) }
discretisation: { type: fem, mass: lumped }
time: { end: 0.03, step: 0.01, integrator: imex-euler }
output: { every: 0.03, formats: [] }
report: { m: integral(u) }
