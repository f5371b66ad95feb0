# A smooth hill rides once round the sphere and comes back to where it began (Islas, 2021):
#   u' + ∇·(b u) = 0,   b = ω(0, −z, y)
title: A hill carried round the sphere
parameters: { ω: 1 }
define:
  hill(angle): exp(-8*((x - 0.6)^2 + (y + 0.8*cos(angle))^2 + (z + 0.8*sin(angle))^2))
domain: { type: sphere, radius: 1 }
species:
  u:
    velocity: [0, -ω*z, ω*y]
    initial: hill(0)
discretisation: cubed-sphere
time: { end: 2*pi }
report:
  error: norm(u - hill(ω*t))
expect:
  error: [0, 1e-3]
