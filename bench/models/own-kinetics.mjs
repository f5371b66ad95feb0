export default {
  name: "benchmark",
  kinetics: [
    {
      name: "own-schnakenberg",
      description: "Schnakenberg's rates, as a third party would write them",
      species: ["u", "v"],
      parameters: { a: 0.1, b: 0.9, gamma: 1 },
      rates: { u: "gamma*(a - u + u^2*v)", v: "gamma*(b - u^2*v)" },
    },
  ],
};
