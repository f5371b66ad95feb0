# Lateral inhibition (Collier, Monk, Maini and Lewis, 1996). Delta in its neighbours activates a cell's Notch, which
# represses its own Delta:   dN/dt = S²/(a + S²) − N,   dD/dt = 1/(1 + b·N²) − D
# The signal S follows the neighbours' mean Delta with a short delay τ.
title: Delta–Notch signalling picks out single cells
parameters: { a: 0.01, b: 100, τ: 0.01 }
domain: { type: box, x: [0, 16], y: [0, 12], cells: [32, 12] }
# Every other row is shifted by half a cell, so that a cell has six neighbours.
tissue:
  label: 100*floor(y) + floor(x + mod(floor(y), 2)/2)
species:
  Delta: { uniform: cell, reaction: 1/(1 + b*Notch^2) - Delta, initial: 0.9 + 0.1*random() }
  Notch: { uniform: cell, reaction: S^2/(a + S^2) - Notch, initial: 0.9 + 0.1*random() }
  S: { uniform: cell, reaction: (other(Delta) - S)/τ }
time: { end: 60 }
report:
  chosen: mean(Delta > 0.5)
  signal: maximum(S*(Delta > 0.5))
# Between a quarter and a third of the cells are chosen, and none of them has a chosen neighbour.
expect:
  chosen: [0.29, 0.05]
  signal: [0, 0.05]
