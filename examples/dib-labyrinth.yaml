# The DIB model of electrodeposition (D'Autilia, 2019). With C = 3, lowering B leads from spots through this
# labyrinth to holes; `study: stability` shows where each begins.
title: An electrodeposited labyrinth
domain: { type: box, x: [0, 80], y: [0, 80], cells: [160, 160] }
kinetics: { type: dib, A2: 1, B: 66, C: 3 }
species:
  u: { diffusion: 1, initial: 1e-3*random() }
  v: { diffusion: 20, initial: alpha + 1e-3*random() }
time: { end: 100, step: 0.02, integrator: sbdf2 }
report:
  raised: mean(u > (minimum(u) + maximum(u))/2)
  wavelength: wavelength(u)
expect:
  raised: [0.5, 0.1]
  wavelength: [5, 1]
