// An optimiser that only times one evaluation of the cost and its gradient, after the first has compiled everything.
async function* descend(objective, { point }) {
  const start = performance.now();
  const iterate = await objective.evaluate(point);
  console.error(`gradient seconds ${(performance.now() - start) / 1000}`);
  yield iterate;
}

export default {
  name: "stopwatch",
  optimisers: [{ name: "stopwatch", description: "Prints the seconds of one gradient", descend }],
};
