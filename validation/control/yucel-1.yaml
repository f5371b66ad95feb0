# Example 6.1 of Yücel, Stoll and Benner. Their adjoints p and q have the opposite sign to ours.
title: Control of two reacting species with interior layers
parameters: { n: 16, eps: 1e-6, gamma: 0.1, weight: 0.1 }
define:
  U: 2/pi*atan((y - x/2 - 0.25)/sqrt(eps))
  Q: exp(-((x - 0.5)^2 + 3*(y - 0.5)^2)/sqrt(eps))*sin(pi*x)*cos(pi*y)
  V: 4*Q
  P: 16*x*(1 - x)*y*(1 - y)*(0.5 + atan(2/sqrt(eps)*(1/16 - (x - 0.5)^2 - (y - 0.5)^2))/pi)
  laplace(f): diff(diff(f, x), x) + diff(diff(f, y), y)
  along(f): 2*diff(f, x) + 3*diff(f, y)
  source_u: -eps*laplace(U) + along(U) + U + gamma*U*V - P/weight
  source_v: -eps*laplace(V) + diff(V, x) + V + gamma*U*V
  target_u: U - eps*laplace(P) - along(P) + P + gamma*(P + Q)*V
  target_v: V - eps*laplace(Q) - diff(Q, x) + Q + gamma*(P + Q)*U
domain: { type: box, x: [0, 1], y: [0, 1], cells: [n, n] }
species:
  u: { diffusion: eps, velocity: [2, 3], reaction: source_u + c - u - gamma*u*v, boundary: { value: U } }
  v: { diffusion: eps, velocity: [1, 0], reaction: source_v - v - gamma*u*v, boundary: { value: V } }
discretisation: { type: dg, quadrature: 11 }
study:
  type: control
  method: all-at-once
  controls: { c: {} }
  cost: [{ type: running, integrand: (u - target_u)^2/2 + (v - target_v)^2/2 + weight*c^2/2 }]
report:
  optimum: cost
  u_error: norm(u - U)
  v_error: norm(v - V)
  p_error: norm(adjoint_u + P)
  q_error: norm(adjoint_v + Q)
