import { GainQueue } from "./gain-queue.js";
import type { Graph } from "./graph.js";

/** Each vertex lies on side 0, on side 1, or here. */
export const SEPARATOR = 2;
const MOST_PASSES = 12;
const MOST_IDLE_MOVES = 300;

/** Shrinks vertex separators by one-sided Fiduccia–Mattheyses passes (Karypis and Kumar, 1998). */
export class Refiner {
  private readonly queue: GainQueue;
  /** Vertices in the order in which they changed place; those that left the separator are complemented. */
  private readonly log: Int32Array;
  private readonly separator: Int32Array;
  private separatorSize = 0;
  private readonly weights = new Int32Array(3);

  constructor(capacity: number) {
    this.queue = new GainQueue(capacity);
    this.log = new Int32Array(2 * capacity);
    this.separator = new Int32Array(capacity);
  }

  /** Improves `side` in place, and returns its cost. */
  refine(graph: Graph, side: Uint8Array): number {
    const { weights } = this;
    weights.fill(0);
    this.separatorSize = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) {
      weights[side[vertex]] += graph.weight[vertex];
      if (side[vertex] === SEPARATOR) this.separator[this.separatorSize++] = vertex;
    }
    let towards = weights[0] < weights[1] ? 0 : 1;
    for (let pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, towards = 1 - towards) {
      idle = this.pass(graph, side, towards) ? 0 : idle + 1;
    }
    return this.cost();
  }

  /** Small for a light separator between sides of like weight. */
  private cost(): number {
    const { weights } = this;
    return (weights[SEPARATOR] + 0.01) / ((weights[0] + 0.001) * (weights[1] + 0.001));
  }

  private pass(graph: Graph, side: Uint8Array, towards: number): boolean {
    const { start, neighbour, weight } = graph;
    const { queue, log, weights } = this;
    const away = 1 - towards;
    queue.clear();
    for (let i = 0; i < this.separatorSize; i++) this.enqueue(graph, side, this.separator[i], away, 0);

    const patience = Math.min(2 * this.separatorSize, MOST_IDLE_MOVES);
    let best = this.cost();
    let kept = 0;
    let logged = 0;
    for (let idle = 0; idle < patience && queue.length > 0; idle++) {
      const vertex = queue.pop();
      this.move(side, vertex, towards, weight[vertex]);
      log[logged++] = ~vertex;
      for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
        const other = neighbour[k];
        if (side[other] !== away) continue;
        this.move(side, other, SEPARATOR, weight[other]);
        log[logged++] = other;
        this.enqueue(graph, side, other, away, weight[other]);
      }
      if (weights[away] === 0) break;
      const cost = this.cost();
      if (cost < best) {
        best = cost;
        kept = logged;
        idle = -1;
      }
    }

    while (logged > kept) {
      const entry = log[--logged];
      if (entry < 0) this.move(side, ~entry, SEPARATOR, weight[~entry]);
      else this.move(side, entry, away, weight[entry]);
    }
    this.listSeparator(side, kept);
    return kept > 0;
  }

  private move(side: Uint8Array, vertex: number, to: number, weight: number): void {
    this.weights[side[vertex]] -= weight;
    this.weights[to] += weight;
    side[vertex] = to;
  }

  /** Queues a vertex of the separator, whose neighbours there gain `relief`. */
  private enqueue(graph: Graph, side: Uint8Array, vertex: number, away: number, relief: number): void {
    const { start, neighbour, weight } = graph;
    let gain = weight[vertex];
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      const other = neighbour[k];
      if (side[other] === away) gain -= weight[other];
      else if (relief > 0 && side[other] === SEPARATOR) this.queue.raise(other, relief);
    }
    this.queue.push(vertex, gain);
  }

  private listSeparator(side: Uint8Array, logged: number): void {
    const { separator, log } = this;
    let count = 0;
    for (let i = 0; i < this.separatorSize; i++) {
      if (side[separator[i]] === SEPARATOR) separator[count++] = separator[i];
    }
    for (let i = 0; i < logged; i++) {
      if (log[i] >= 0 && side[log[i]] === SEPARATOR) separator[count++] = log[i];
    }
    this.separatorSize = count;
  }
}
