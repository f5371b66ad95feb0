export const line = (cells, more) => ({ type: "box", x: [0, 1], cells: [cells], ...more });
export const running = (integrand, region) => ({ type: "running", integrand, ...(region && { region }) });

/** −w″ = q + f, whose best control is clip(−p/α) for the adjoint p = −α·sin πx. */
export function poisson({ cells = 16, study, bounds = { min: 0, max: 0.8 }, ...more } = {}) {
  return {
    parameters: { alpha: 1e-3 },
    define: { s: "sin(pi*x)", best: bounds.max ? "min(s, 0.8)" : "s" },
    domain: line(cells),
    species: { w: { diffusion: 1, reaction: "q + pi^2*s - best", boundary: { value: 0 } } },
    discretisation: "fem",
    study: {
      type: "control",
      controls: { q: bounds },
      cost: [running("(w - s - alpha*pi^2*s)^2/2 + alpha*q^2/2")],
      ...study,
    },
    report: { error: "norm(q - best)", highest: "maximum(q)", cost: "cost" },
    ...more,
  };
}

/** The regulator u′ = q with ∫u² + q², whose least cost is tanh T. */
export function regulator(integrator, step, study) {
  return {
    species: { u: { reaction: "q", initial: 1 } },
    time: { end: 1, step, integrator },
    output: { every: 0.5 },
    study: { type: "control", controls: { q: null }, cost: [running("u^2 + q^2")], ...study },
    report: { cost: "cost", q: "q" },
  };
}

/** The same model with some keys of its species w changed. */
export const changed = (model, keys) => ({ ...model, species: { w: { ...model.species.w, ...keys } } });

/** Two species with every kind of term that the adjoint equations can be derived for. */
export const coupled = (study, more) => ({
  domain: line(48, { regions: { half: "x > 0.5" } }),
  species: {
    u: {
      diffusion: "0.2 + 0.1*v^2",
      velocity: ["0.5 + x*t"],
      reaction: "q*v - u^2",
      initial: "1 + x*(2 - x)",
      boundary: { left: { value: 1 }, right: { diffusiveInflux: "g - 0.5*v" } },
    },
    v: {
      diffusion: 0.3,
      velocity: ["-u/2"],
      form: "advective",
      reaction: "u - v",
      initial: 1,
      boundary: "outflow",
    },
  },
  discretisation: { type: "fem", stabilisation: "none" },
  study: {
    type: "control",
    controls: { q: { region: "half", max: 0.4 }, g: { region: "right" } },
    cost: [running("(u - 2)^2 + q^2"), running("v^2/4", "half"), running("g^2 + u/5", "right")],
    ...study,
  },
  report: {
    cost: "cost",
    q: "integral(q)",
    g: "integral(g)",
    p: "integral(adjoint_u)",
    r: "integral(adjoint_v)",
  },
  ...more,
});
