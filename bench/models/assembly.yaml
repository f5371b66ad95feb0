plugins: [./assembly-study.mjs]
domain: { type: box, x: [0, 1], y: [0, 1], z: [0, 1], cells: [100, 100, 100] }
species:
  u: { diffusion: 1 }
discretisation: fem
study: assembly
output: { formats: [] }
