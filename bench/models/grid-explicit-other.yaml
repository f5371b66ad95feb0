# grid-explicit.yaml with the reaction of Lengyel and Epstein (1991), on a mesh of the same size with unequal sides.
# The expected value is that of the same scheme in SciPy.
domain: { type: box, x: [0, 1.4], y: [0, 1], cells: [300, 219] }
define: { w: u*v/(1 + u^2) }
species:
  u:
    diffusion: 1
    reaction: 1000*(10 - u - 4*w)
    initial: 2 + 0.2*cos(9*x)*cos(15*y)
  v: { diffusion: 10, reaction: 2000*(u - w), initial: 5 }
discretisation: grid
time: { end: 0.005, step: 2.5e-7, integrator: euler }
output: { formats: [] }
report:
  peak: maximum(u)
expect:
  peak: [2.1350979865, 1e-7]
