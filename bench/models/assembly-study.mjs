// A study that only assembles the diffusion matrix, as the first step of a run would. Making the mesh is not timed.
export default {
  name: "assembly-study",
  studies: [
    {
      name: "assembly",
      description: "Times the first assembly of the diffusion matrix",
      async run(context) {
        context.problem.domain.mesh();
        const start = performance.now();
        const system = await context.discretise();
        const diffusion = system.terms.find(({ tag }) => tag === "diffusion");
        const { pattern, entries } = diffusion.jacobian(0, system.arena.vector(system.size));
        const seconds = (performance.now() - start) / 1000;

        const [rowStart, column] = [pattern.rowStart.values, pattern.column.values];
        let answer = 0;
        for (let row = 0; row < pattern.rows; row++)
          answer -= entries.values[column.indexOf(row, rowStart[row])];
        return { results: { seconds, answer } };
      },
    },
  ],
};
