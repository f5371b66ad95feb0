# Where does the DIB model of D'Autilia (2019) form patterns? The scans find its Hopf, transcritical and
# Turing thresholds.
title: Stability of a flat electrodeposit
kinetics: { type: dib, B: 66, C: 3 }
species:
  u: { diffusion: 1, initial: 0 }
  v: { diffusion: 20, initial: 0.5 }
study:
  type: stability
  scan:
    B: { from: 10, to: 130 }
    C: { from: 1, to: 10 }
report: { rate: growth }
expect: { rate: [1.1009, 1e-4] }
