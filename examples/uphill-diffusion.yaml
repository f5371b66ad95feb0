# Duncan and Toor (1962) saw nitrogen diffuse against its own gradient, dragged by two other gases. Here b
# starts flat and does the same, by the Stefan–Maxwell law:
#   u_i' + ∇·J_i = 0,   ∇u_i + Σ_j c_ij (u_j J_i − u_i J_j) = 0
title: Uphill diffusion in a ternary gas
domain: { type: box, x: [0, 1], cells: [100] }
species:
  a: { initial: 0.25 + 0.2*cos(pi*x) }
  b: { initial: 0.4 }
  c: { initial: 0.35 - 0.2*cos(pi*x) }
transport:
  type: stefan-maxwell
  frictions: [[a, b, 0.2], [a, c, 1], [b, c, 0.1]]
time: { end: 0.02, tolerance: 1e-6 }
report:
  b_left: at(b, 0)
  b_right: at(b, 1)
  entropy: entropy
# From a spectral solution.
expect:
  b_left: [0.3925013, 1e-4]
  b_right: [0.407702, 1e-4]
