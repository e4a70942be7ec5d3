// Hybrid best-first search (Allouche, de Givry, Katsirelos, Schiex and Zytnicki, 2015): short dives
// from the open node of least bound, so that both bounds improve as the search goes.
import type { Task } from "../model/task.ts";
import type { Diver } from "./dive.ts";
import { OpenNodes } from "./open_nodes.ts";

export interface BestFirstOptions {
  /** The most backtracks that a dive may be given. */
  readonly maxBacktracks: number;
  /** The share of nodes spent on replaying paths is kept between these two. */
  readonly minReplay: number;
  readonly maxReplay: number;
  /** With more open nodes or bytes than these, each dive runs to its end. */
  readonly maxOpen: number;
  readonly maxBytes: number;
}

/** Adapts the length of dives to the cost of getting to their start. */
export class DiveBudget {
  #backtracks = 1;
  #replayed = 0;
  #nodes = 0;

  constructor(private readonly options: BestFirstOptions) {}

  next(open: OpenNodes): number {
    const { maxOpen, maxBytes } = this.options;
    return open.size >= maxOpen || open.bytes >= maxBytes ? Infinity : this.#backtracks;
  }

  /** Notes a dive of `nodes` nodes, `replayed` of them on the way to its start. */
  record(replayed: number, nodes: number): void {
    const { minReplay, maxReplay, maxBacktracks } = this.options;
    this.#replayed += replayed;
    this.#nodes += nodes;
    if (this.#replayed > maxReplay * this.#nodes) {
      this.#backtracks = Math.min(2 * this.#backtracks, maxBacktracks);
    } else if (this.#replayed < minReplay * this.#nodes) {
      this.#backtracks = Math.ceil(this.#backtracks / 2);
    }
  }
}

/** Searches the whole tree. */
export function* bestFirst(search: Diver, options: BestFirstOptions): Task<void> {
  const { goal } = search, open = new OpenNodes(), budget = new DiveBudget(options);
  open.push({ decision: -1, depth: 0, bound: search.rootBound });
  while (open.leastBound < goal.cutoff) {
    goal.raiseLowerBound(open.leastBound);
    const backtracks = budget.next(open), node = open.pop(), before = goal.counters.nodes;
    yield* search.explore({ prefix: open.pathTo(node), backtracks, onOpen: open.childrenOf(node) });
    budget.record(node.depth, goal.counters.nodes - before);
  }
}
