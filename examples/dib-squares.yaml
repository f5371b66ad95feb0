# Case Q of D'Autilia (2019): one per cent beyond the Turing threshold, where weakly nonlinear theory gives
# u = 0.082172 cos 3x cos 3y.
title: Squares in an electrodeposit
define: { c: cos(3*x)*cos(3*y) }
domain: { type: box, x: [0, pi], y: [0, pi], cells: [41, 41] }
kinetics: { type: dib, A1: 54, A2: 50, B: 65, C: 12, k2: 9.42, k3: 1, alpha: 0.2, gamma: 0.2 }
species:
  u: { diffusion: 1, initial: 0.05*c }
  v: { diffusion: 1.01*6.9503, initial: 0.2 + 0.02*c }
discretisation: { type: grid, stencil: ecdf }
time: { end: 25, step: 1e-3, integrator: sbdf2 }
report:
  amplitude: integral(u*c)/integral(c^2)
expect:
  amplitude: [0.08292, 1e-4]
