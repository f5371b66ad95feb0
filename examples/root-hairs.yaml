# Where root hairs start: active (u) and inactive (v) ROP in files of cells that are joined by channels, after
# Avitabile, Breña-Medina and Ward (2018). Auxin a, one level in each cell, sets the rate of activation. It follows
# PIN pumps P on each side of the end walls, which grow with the flux Φ = (P + Da)·a − (P' + Da)·a':
#   da/dt = k − δ·a − Σ Φ,   dP/dt = ρ·max(Φ, 0) − μ·P
title: Root-hair cells with auxin and PIN
parameters: { columns: 2, rows: 2, length: 70, width: 30, k: 0.025, δ: 0.05, Da: 0.03, ρ: 0.54, μ: 0.1 }
define:
  out: (P + Da)*a
  channel: abs(x - wallX) > 30 or abs(y - wallY) > 10
domain:
  type: box
  x: [0, columns*length]
  y: [0, rows*width]
  cells: [70*columns, 30*rows]
tissue: { cells: [columns, rows] }
kinetics: { type: rop, k20: 1, g: a*exp(-1.5*((x - cellX)/length + 0.5)) }
species:
  u: { diffusion: 0.075, permeability: channel, initial: 0.9 + 0.1*random() }
  v: { diffusion: 20, permeability: channel, initial: 1 }
  a: { uniform: cell, reaction: k - δ*a, efflux: out*cellSize/wallSize, initial: random() }
  P: { uniform: wall, reaction: "ρ*abs(normalX)*max(out - other(out), 0) - μ*P", initial: 0.1*random() }
time: { end: 300, step: 0.5, integrator: linearly-implicit }
report:
  auxin: mean(a)
  active: mean(u)
  peak: maximum(u)
  source: minimum(a)
# Pumps only move auxin, so its mean tends to k/δ. Active ROP tends to a mean of b/r = 0.16. In each row one cell
# comes to pump into the other. With this seed the rows pump opposite ways, so a pumping cell keeps the level
# μ·(1 + 2·Da/(δ + 2·Da))/ρ.
expect:
  auxin: [0.5, 1e-6]
  active: [0.16, 0.02]
  source: [0.286195, 1e-5]
