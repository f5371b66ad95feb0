import type { Arena, Call, Task, Vector } from "@morphogen/wasm";

/** A map of one species' values. */
export interface SpeciesMap {
  /** In nanoseconds. */
  readonly work: number;
  apply(x: Vector, out: Vector): void;
  /** The same as calls for one thread, if it is nothing but calls. */
  calls(x: Vector, out: Vector, thread: number): Task | undefined;
}

/**
 * Applies each species' map to its part of a state. Where the species divide evenly among the threads, each thread
 * takes whole ones, whose values then stay in its cache. Otherwise each map shares out its own lines.
 */
export function bySpecies({ threads }: Arena, maps: readonly SpeciesMap[]): SpeciesMap["apply"] {
  const each = maps.length / threads.count;
  const work = maps.reduce((sum, map) => sum + map.work, 0);
  return (x, out) => {
    const size = x.length / maps.length;
    const parts = (index: number): [Vector, Vector] => [
      x.part(index * size, size),
      out.part(index * size, size),
    ];
    if (threads.count > 1 && Number.isInteger(each)) {
      const calls = maps.map((map, index) => map.calls(...parts(index), Math.floor(index / each)));
      if (calls.every((own) => own !== undefined)) {
        const taskOf = (thread: number): Call[] => calls.slice(thread * each, (thread + 1) * each).flat();
        return void threads.run(
          Array.from({ length: threads.count }, (_, thread) => taskOf(thread)),
          work,
        );
      }
    }
    maps.forEach((map, index) => map.apply(...parts(index)));
  };
}
