# The DIB model of electrodeposition (D'Autilia, 2019), just inside its Turing curve.
title: Spots and stripes in an electrodeposit
domain: { type: box, x: [0, 60], y: [0, 60], cells: [160, 160] }
kinetics: { type: dib, A2: 1, B: 98, C: 3 }
species:
  u: { diffusion: 1, initial: 1e-2*random() }
  v: { diffusion: 20, initial: alpha + 1e-2*random() }
time: { end: 150, step: 0.01, integrator: sbdf2 }
report:
  wavelength: wavelength(u)
expect:
  wavelength: [4.3, 0.6]
