# Spots grow from a smooth seed. The error is that of the pattern's amplitude while it is still rising.
domain: { type: box, x: [0, 1], y: [0, 1], cells: [96, 96] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 1000 }
species:
  u: { diffusion: 1, initial: 1 + 0.01*cos(3*pi*x)*cos(5*pi*y) }
  v: { diffusion: 10, initial: 0.9 }
time: { end: 0.08 }
output: { every: 0.08, formats: [] }
report:
  peak: maximum(u) - 1
