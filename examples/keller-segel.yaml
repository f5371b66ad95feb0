# Cells n climb the gradient of an attractant c that they make (Keller and Segel, 1970). Crowding stops them
# at n = 1 (Hillen and Painter, 2001), so they gather in plateaus and do not blow up:
#   n' = ∇·(D∇n − χ n (1 − n) ∇c),   c' = Δc + n − c
title: Chemotactic aggregation
parameters: { D: 0.25, chi: 3 }
domain: { type: box, x: [0, 14], y: [0, 14], cells: [64, 64] }
species:
  n: { initial: 0.25 + 0.1*random() }
  c: { initial: 0.3, reaction: n - c }
transport:
  type: cross-diffusion
  matrix:
    - [D, -chi*n*(1 - n)]
    - [0, 1]
time: { end: 80, tolerance: 1e-2 }
report:
  mean_n: mean(n)
  densest: maximum(n)
  sparsest: minimum(n)
expect:
  mean_n: [0.3, 2e-3]
  densest: [0.95, 0.05]
