# The DIB model of electrodeposition (D'Autilia, 2019), close to its transcritical line.
title: Holes in an electrodeposit
domain: { type: box, x: [0, 80], y: [0, 80], cells: [160, 160] }
kinetics: { type: dib, A2: 1, B: 28, C: 3 }
species:
  u: { diffusion: 1, initial: 1e-3*random() }
  v: { diffusion: 20, initial: alpha + 1e-3*random() }
time: { end: 100, step: 0.02, integrator: sbdf2 }
report:
  raised: mean(u > (minimum(u) + maximum(u))/2)
expect:
  raised: [0.85, 0.1]
