import { assembleSystem, once, type Form } from "@morphogen/assembly";
import type { Capabilities, DiscretisationContext, System, Term } from "@morphogen/core";
import { ZERO } from "@morphogen/expr";
import { maxNorm } from "@morphogen/linalg";
import { shapeOf } from "../lattice/line.js";
import { isDiagonal, readsState, speed, type Problem } from "../scheme/problem.js";
import type { GridScheme } from "../scheme/scheme.js";
import { nodalForm } from "../scheme/series.js";
import { ModeStore } from "./axis-modes.js";
import { diffusionByModes, eigenbasisOf } from "./modal-basis.js";
import { speciesSeededByNoise } from "./noise.js";
import { Parameters } from "./parameters.js";
import { alongAxis, separate, type SeparableDiffusion } from "./separable.js";
import { SeriesConvection } from "./series-convection.js";
import { affordsMatrix, SeriesDiffusion } from "./series-diffusion.js";
import { seriesPreconditioner } from "./series-preconditioner.js";
import { needsTransforms, shiftedSolverOf } from "./shifted-solver.js";
import { canFuse, Stencil } from "./stencil.js";

/** Gives a system its matrix-free diffusion, and the capabilities that a tensor grid allows. */
export function accelerate(
  context: DiscretisationContext,
  problem: Problem,
  scheme: GridScheme,
  system: System,
): System {
  return new Accelerator(context, problem, scheme, system).system();
}

class Accelerator {
  private readonly parameters: Parameters;
  private readonly diffusion?: SeparableDiffusion;
  /** Systems made of some of the scheme's forms. */
  private readonly parts: System[] = [];
  /** The terms whose Jacobian is a known sum of one-dimensional operators. */
  private readonly structures = new Map<Term, SeparableDiffusion>();
  /** What prescribed values add to the diffusion along each axis. */
  private readonly wallData: readonly (Term | undefined)[];
  private readonly terms: readonly Term[];

  constructor(
    private readonly context: DiscretisationContext,
    private readonly problem: Problem,
    private readonly scheme: GridScheme,
    private readonly plain: System,
  ) {
    this.parameters = new Parameters(problem.model, context.bindings.functions);
    const diffusion = (this.diffusion = separate(problem, scheme.walls));
    this.wallData = problem.lattice.map((_, axis) => {
      const walls = scheme.walls.filter(
        ({ patch }) => patch.side.axis === axis && patch.conditions.some(({ kind }) => kind === "value"),
      );
      return diffusion && this.termOf(walls.map((wall) => wall.dataForm()));
    });
    this.terms = plain.terms.map((term) => {
      if (term.tag === "diffusion" && diffusion) return this.matrixFree(term, diffusion, this.wallData);
      if (problem.options.stencil !== "spectral") return term;
      if (term.tag === "diffusion") return this.diffusionBySeries(term);
      return term.tag === "convection" ? this.flowBySeries(term) : term;
    });
  }

  system(): System {
    const { problem, plain } = this;
    if (problem.options.stencil === "spectral") this.warnOfNoise();
    return {
      ...plain,
      terms: this.terms,
      capabilities: { ...this.solves(), ...this.explicitStep(), axisTerms: once(() => this.axisTerms()) },
      setParameters: (values) => {
        for (const system of [plain, ...this.parts]) system.setParameters(values);
        this.parameters.set(values);
      },
    };
  }

  private readonly endangered = once(() => {
    const { time, model } = this.context;
    return time && this.problem.options.transforms === "auto"
      ? speciesSeededByNoise(model, this.plain, time)
      : undefined;
  });

  private readonly warnOfNoise = once(() => {
    const name = this.endangered()?.name;
    if (name === undefined) return;
    this.context.services.logger.warn(
      `${name} starts at zero where it would grow, and transforms will seed it there with rounding noise. ` +
        'Use "stencil: central" with the default integrator, or accept this with "transforms: always".',
    );
  });

  private solves(): Capabilities {
    const { parameters, problem } = this;
    const { stencil, transforms } = problem.options;
    const shape = shapeOf(problem.lattice);
    return {
      ...(this.lacksMatrix() && {
        preconditioner: (arena) => seriesPreconditioner(arena, problem, parameters),
      }),
      shiftedSolve: (terms, arena) => {
        // On a line, the full matrix is small enough to factorise.
        const flow =
          stencil === "spectral" &&
          shape.length > 1 &&
          terms.find((term) => term.tag === "convection" && term.constantJacobian && !term.timeDependent);
        const diffusion = this.structureOf(terms.filter((term) => term !== flow));
        if (!diffusion) return undefined;
        if (
          needsTransforms(diffusion) &&
          (transforms === "never" || (stencil !== "spectral" && this.endangered()))
        )
          return undefined;
        const solver = shiftedSolverOf(arena, new ModeStore(arena, shape), diffusion, parameters);
        return flow ? this.seriesConvection().shiftedSolver(arena, solver) : solver;
      },
      eigenbasis: (terms, arena) => {
        const diffusion = this.structureOf(terms);
        if (!diffusion || transforms === "never") return undefined;
        this.warnOfNoise();
        return eigenbasisOf(arena, new ModeStore(arena, shape), diffusion, parameters);
      },
    };
  }

  /** The Jacobian of a sum of terms, if it is separable diffusion. */
  private structureOf(terms: readonly Term[]): SeparableDiffusion | undefined {
    const [term, ...others] = terms.filter((each) => !this.isSource(each));
    if (!term) return this.problem.model.species.map(() => []);
    return others.length === 0 ? this.structures.get(term) : undefined;
  }

  private isSource(term: Term): boolean {
    if (!this.terms.includes(term) || (term.tag !== "boundary" && term.tag !== "reaction")) return false;
    const tests = this.scheme.forms.filter(({ tag }) => tag === term.tag).flatMap((form) => form.tests);
    return !tests.some(({ integrand }) => readsState(integrand, this.problem));
  }

  private axisTerms(): Term[] | undefined {
    const { model, lattice } = this.problem;
    if (this.lacksMatrix() || !model.species.every((species) => isDiagonal(species, lattice)))
      return undefined;
    return this.scheme.axisForms.flatMap((forms, axis) => {
      const term = this.termOf(forms.filter(({ tag }) => tag === "diffusion"));
      if (!term || !this.diffusion) return term ?? [];
      return this.matrixFree(term, alongAxis(this.diffusion, axis), [this.wallData[axis]]);
    });
  }

  private termOf(forms: readonly Form[]): Term | undefined {
    if (forms.length === 0) return undefined;
    const system = assembleSystem(this.context, { ...this.scheme, forms });
    system.setParameters(this.parameters.values);
    this.parts.push(system);
    return system.terms[0];
  }

  private matrixFree(term: Term, diffusion: SeparableDiffusion, data: readonly (Term | undefined)[]): Term {
    const { arena } = this.context;
    const stencil = once(() => new Stencil(arena, this.problem, diffusion, this.parameters));
    const byStencil: Term["accumulate"] = (t, u, factor, out) => {
      stencil().run(t, factor, u, out);
      for (const values of data) values?.accumulate(t, u, factor, out);
    };
    const fast = {
      ...term,
      accumulate:
        this.problem.options.stencil === "spectral"
          ? diffusionByModes(arena, shapeOf(this.problem.lattice), diffusion, this.parameters)
          : byStencil,
    };
    this.structures.set(fast, diffusion);
    return fast;
  }

  private readonly seriesConvection = once(() => {
    const { problem } = this;
    const speeds = problem.lattice.map((_, axis) =>
      this.termOf([nodalForm(problem, (own) => speed(own, axis))]),
    );
    return new SeriesConvection(this.context.arena, problem, speeds);
  });

  private flowBySeries(term: Term): Term {
    return {
      ...term,
      accumulate: (t, u, factor, out) => {
        this.seriesConvection().takeSpeeds(t, u);
        this.seriesConvection().add(factor, u, out);
      },
    };
  }

  private lacksMatrix(): boolean {
    return (
      this.problem.options.stencil === "spectral" && !this.diffusion && !affordsMatrix(this.problem.lattice)
    );
  }

  private diffusionBySeries(term: Term): Term {
    const { context, problem } = this;
    const series = once(
      () =>
        new SeriesDiffusion(context.arena, problem, (formulaOf) =>
          this.termOf([nodalForm(problem, formulaOf)]),
        ),
    );
    const { tag, linear, timeDependent, constantJacobian } = term;
    return {
      ...(this.lacksMatrix() ? { tag, linear, timeDependent, constantJacobian } : term),
      accumulate: (t, u, factor, out) => series().accumulate(t, u, factor, out),
    };
  }

  private explicitStep(): Capabilities {
    const { problem, diffusion, context } = this;
    if (!diffusion || problem.options.stencil === "spectral") return {};
    const fused = canFuse(problem);
    const reactions = problem.model.species.map(({ reaction }) => (fused ? reaction : ZERO));
    const stencil = once(() => new Stencil(context.arena, problem, diffusion, this.parameters, reactions));
    const others = this.terms.filter(({ tag }) => tag !== "diffusion" && !(tag === "reaction" && fused));
    const rest = [...others, ...this.wallData.filter((term) => term !== undefined)];
    return {
      eulerStep(t, dt, u, next) {
        const finite = stencil().run(t, dt, u, next);
        for (const term of rest) term.accumulate(t, u, dt, next);
        return rest.length === 0 ? finite : Number.isFinite(maxNorm(next));
      },
    };
  }
}
