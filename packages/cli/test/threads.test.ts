import { setTimeout as pause } from "node:timers/promises";
import { FunctionBuilder } from "@morphogen/expr";
import { axpy, maxNorm } from "@morphogen/linalg";
import { Crew } from "@morphogen/wasm";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { Governor } from "../../wasm/src/threads/governor.js";
import { run } from "../src/index.js";
import { startHelper } from "../src/services/memory.js";

const turing = (changes) => ({
  domain: { type: "box", x: [0, 1], y: [0, 1], cells: [125, 99] },
  species: {
    u: { diffusion: 1, reaction: "100*(0.1 - u + u^2.1*v) + sin(u)", initial: "1 + 0.1*random()" },
    v: { diffusion: 10, reaction: "100*(0.9 - u^2.1*v)", initial: 0.9, boundary: { value: 1 } },
  },
  time: { end: 1e-3, step: 2e-4, integrator: "imex-euler" },
  ...changes,
});

describe("kernels on several threads", () => {
  const crew = new Crew(3, startHelper);
  const on = (threads) => ({ services: { memory: { open: () => crew.arena(threads) } } });

  /** Repeats some work until a helper has had a part in it. */
  async function withHelp(work) {
    for (const before = crew.helped; ; await pause(1)) {
      const result = await work();
      if (crew.helped > before) return result;
    }
  }

  beforeAll(async () => {
    // A busy machine would otherwise leave all the work to one thread.
    vi.spyOn(Governor.prototype, "shares").mockReturnValue(true);
    const arena = crew.arena(3);
    const x = arena.vector(1e6);
    await withHelp(() => axpy(1, x, x));
    arena.dispose();
  });
  afterAll(() => vi.restoreAllMocks());

  it.each([
    ["transforms", {}],
    ["fused explicit steps", { time: { end: 2e-5, step: 1e-6, integrator: "euler" } }],
    ["an eigenbasis", { time: { end: 1e-3, step: 5e-4, integrator: "etdrk4" } }],
    ["dense modes", { discretisation: { type: "grid", stencil: "ecdf" } }],
    ["Cholesky factors", { discretisation: "fem" }],
    ["LU factors", { time: { end: 1e-3, step: 1e-3, integrator: "implicit-euler" } }],
  ])("give the same bits as one thread, with %s", async (_, changes) => {
    const values = async (options) => {
      const { summary, final } = await run(turing(changes), options);
      expect(summary.status).toBe("ok");
      return final.pieces.flatMap(({ fields }) =>
        fields.map((field) => Buffer.from(field.values.buffer).toString("hex")),
      );
    };
    const alone = await values({ threads: 1 });
    for (const threads of [2, 3])
      expect((await withHelp(() => values(on(threads)))).join() === alone.join()).toBe(true);
  });

  it("free a run's memory for the next, and leave its outcome whole", async () => {
    const { final } = await run(turing(), on(2));
    const [kept, peak] = [final.pieces[0].fields[0].values.slice(), crew.arena(1).peakBytes];
    await run(turing({ seed: 2 }), on(2));
    expect(final.pieces[0].fields[0].values).toEqual(kept);
    expect(crew.arena(1).peakBytes).toBe(peak);
  });

  it("pass on a NaN from any range", async () => {
    const arena = crew.arena(3);
    const x = arena.vector(1e6);
    x.values[1e6 - 1] = NaN;
    await withHelp(() => expect(maxNorm(x)).toBeNaN());
    arena.dispose();
  });

  it("keep a kernel that calls JavaScript on the calling thread", () => {
    const arena = crew.arena(3);
    const kernel = new FunctionBuilder(["f64", "f64"], ["f64"])
      .get(1)
      .call((last) => 2 * last, 1)
      .instantiate(arena);
    expect(arena.threads.split(kernel, 1000, 1e9)).toBe(2000);
  });

  it("throw, and go on working, when a kernel fails on any thread", async () => {
    const arena = crew.arena(2);
    const x = arena.vector(1e6);
    const outside = new FunctionBuilder(["i32", "i32"], ["f64"])
      .i32(-8)
      .memory("f64.load", 64)
      .instantiate(arena);
    for (let round = 0; round < 50; round++) expect(() => arena.threads.split(outside, 1000, 1e9)).toThrow();
    await withHelp(() => expect(maxNorm(x)).toBe(0));
    arena.dispose();
  });
});

describe("the governor", () => {
  /** The share of the time that goes to the slower way. */
  function waste(governor, shared, alone) {
    let [slow, total] = [0, 0];
    while (total < 10_000) {
      const time = governor.shares(1e5) ? shared : alone;
      governor.record(1e5, time);
      total += time;
      if (time > Math.min(shared, alone)) slow += time;
    }
    return slow / total;
  }

  it("finds the faster way, and finds it again when the machine changes", () => {
    const governor = new Governor();
    expect(waste(governor, 0.05, 0.1)).toBeLessThan(0.02);
    expect(waste(governor, 0.3, 0.1)).toBeLessThan(0.15);
    expect(waste(governor, 0.3, 0.1)).toBeLessThan(0.02);
    expect(waste(governor, 0.05, 0.1)).toBeLessThan(0.15);
  });
});
