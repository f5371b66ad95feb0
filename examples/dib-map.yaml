# The pattern classes of the DIB model (D'Autilia, 2019) over the plane of C and B. See patterns.png.
title: A map of electrodeposition patterns
domain: { type: box, x: [0, 30], y: [0, 30], cells: [64, 64] }
kinetics: { type: dib, A2: 1 }
species:
  u: { diffusion: 1, initial: 1e-2*random() }
  v: { diffusion: 20, initial: alpha + 1e-2*random() }
time: { end: 60, step: 0.02, integrator: sbdf2 }
study:
  type: sweep
  over:
    C: { from: 3, to: 6, count: 4 }
    B: { from: 30, to: 90, count: 5 }
report:
  contrast: maximum(u) - minimum(u)
  coverage: mean(v)
expect:
  coverage: [0.5, 0.2]
