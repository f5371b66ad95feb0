# A well-stirred reactor oscillates once b > 1 + a² (Prigogine and Lefever, 1968):
#   u' = a − (b + 1)u + u²v,   v' = bu − u²v
title: A chemical clock
kinetics: { type: brusselator, a: 1, b: 3 }
species:
  u: { initial: 1 }
  v: { initial: 1 }
time: { end: 40, tolerance: 1e-7 }
report:
  activator: u
  substrate: v
expect:
  activator: [0.409114, 1e-4]
  substrate: [4.173509, 1e-4]
