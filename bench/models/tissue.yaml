title: ROP in a tissue of root-hair cells
parameters: { columns: 2, rows: 5 }
domain:
  type: box
  x: [0, 70*columns]
  y: [0, 30*rows]
  cells: [28*columns, 12*rows]
tissue: { cells: [columns, rows] }
kinetics: { type: rop, g: exp(-1.5*((x - cellX)/70 + 0.5)) }
species:
  u: { diffusion: 0.075, permeability: abs(x - wallX) > 30 or abs(y - wallY) > 10, initial: 0.9 }
  v: { diffusion: 20, permeability: abs(x - wallX) > 30 or abs(y - wallY) > 10, initial: 1 }
time: { end: 20, step: 0.5, integrator: linearly-implicit }
output: { every: 20, formats: [] }
report:
  peak: maximum(u)
