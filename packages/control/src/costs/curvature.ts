import { evaluateTerms, InputError, type Diagnostic } from "@morphogen/core";
import { fill } from "@morphogen/linalg";

/** With u' = F(u) and u'' = (∂F/∂u)·u', the orbit bends by κ = (u'v'' − u''v')/(u'² + v'²)^(3/2). */
export const curvature: Diagnostic = {
  name: "curvature",
  description:
    "curvature(u, v): of a well-mixed orbit in the plane of two species; its sign changes on a relaxation cycle",
  arity: 2,
  create({ system, domain }, args) {
    const { arena, blocks, terms, size } = system;
    const rows = args.flatMap(
      (arg) => blocks.find(({ name }) => arg.kind === "name" && arg.name === name)?.start ?? [],
    );
    const isPlain =
      system.storage.identity && terms.every((term) => !term.timeDependent && "jacobian" in term);
    if (domain.dimension > 0 || rows.length < 2 || !isPlain)
      throw new InputError(
        "curvature takes two species of a well-mixed model whose rates do not depend on t.",
      );
    const [velocity, acceleration] = [arena.vector(size), arena.vector(size)];
    return {
      value(t, u) {
        evaluateTerms(system, t, u, velocity);
        fill(0, acceleration);
        for (const term of terms) term.jacobian?.(t, u).multiplyAdd(1, velocity, acceleration);
        const [[du, dv], [ddu, ddv]] = [velocity, acceleration].map(({ values }) =>
          rows.map((row) => values[row]),
        );
        return (du * ddv - ddu * dv) / Math.hypot(du, dv) ** 3;
      },
    };
  },
};
