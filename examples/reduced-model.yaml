# POD with Q-DEIM points (Drmač and Gugercin, 2016), trained at three values of gamma and run at a fourth.
title: A reduced model predicts a pattern that it was not trained on
parameters: { gamma: 950 }
domain: { type: box, x: [0, 1], y: [0, 1], cells: [50, 50] }
kinetics: { type: schnakenberg, a: 0.1, b: 0.9, gamma: gamma }
species:
  u:
    diffusion: 1
    initial: 1 + 0.01*(cos(3*pi*x)*cos(5*pi*y) + 0.5*cos(6*pi*x)) + 0.001*x*y
  v: { diffusion: 10, initial: 0.9 }
time: { end: 0.5, step: 1e-4, integrator: imex-euler }
study:
  type: reduce
  reducer: { type: pod-deim, rank: 20 }
  train: { gamma: [900, 1000, 1100] }
report:
  peak: maximum(u)
expect:
  peak: [1.696625, 2e-3]
