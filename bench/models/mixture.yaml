# Three gases under the Stefan–Maxwell law, by implicit Euler with Newton's method.
domain: { type: box, x: [0, 1], y: [0, 1], cells: [128, 128] }
define:
  wave: 0.2*cos(pi*x)*cos(pi*y)
species:
  a: { initial: 0.25 + wave }
  b: { initial: 0.4 }
  c: { initial: 0.35 - wave }
transport:
  type: stefan-maxwell
  frictions: [[a, b, 0.2], [a, c, 1], [b, c, 0.1]]
time: { end: 0.01, step: 1e-3 }
output: { every: 1, formats: [] }
report:
  mass: integral(b)
  excess: maximum(abs(a + b + c - 1))
  peak: maximum(b)
expect:
  mass: [0.4, 1e-12]
  excess: [0, 1e-11]
