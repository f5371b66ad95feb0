# Default choices, but for what the group sets.
domain: { type: box, x: [0, 1], y: [0, 1], cells: [100, 100] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: 1000 }
species:
  u: { diffusion: 1, initial: 1 + 0.1*cos(3*pi*x)*cos(5*pi*y) }
  v: { diffusion: 10, initial: 0.9 }
time: { end: 0.02 }
output: { formats: [] }
report: { peak: maximum(u) }
