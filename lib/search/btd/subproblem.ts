import { type OpenNode, OpenNodes } from "../open_nodes.ts";
import type { Subtrees } from "./subtrees.ts";

/** A solution of a subproblem. It shares those of its children with the cache. */
export interface Witness {
  readonly cluster: number;
  /** The values of the variables from the cluster's first on, as `variableOrder` lists them. */
  readonly values: readonly number[];
  readonly below: readonly Witness[];
}

/** Writes a solution into an assignment by variable index. */
export function spellOut(
  witness: Witness,
  { tree, firstPlace }: Subtrees,
  assignment: Int32Array,
): void {
  for (const stack = [witness]; stack.length > 0;) {
    const { cluster, values, below } = stack.pop()!;
    const first = firstPlace[cluster];
    for (let i = 0; i < values.length; i++) assignment[tree.variableOrder[first + i]] = values[i];
    for (let i = 0; i < below.length; i++) stack.push(below[i]);
  }
}

/**
 * What is known of a subtree under one assignment of its separator. Costs are those of the
 * network's own functions, before any cost move, so they hold wherever the search meets it again.
 */
export class Subproblem {
  /** The cost of `witness`. */
  upper = Infinity;
  witness: Witness | undefined = undefined;
  /** What an interrupted search has left to explore. */
  open: OpenNodes | undefined = undefined;
  /** `open` covers only the solutions that cost less: the rest were pruned for some caller. */
  horizon = Infinity;
  /** The dives that have improved neither bound. */
  fruitless = 0;
  /** Whether it has been put in the cache. */
  isRecorded = false;
  /** The searches that ran out below their horizon with no solution. */
  refutations = 0;

  constructor(public lower: number) {}

  /** Where the next dive starts, in search of a solution below `ceiling`. */
  takeNode(ceiling: number): OpenNode {
    this.horizon = Math.min(this.open ? this.horizon : Infinity, ceiling, this.upper);
    return this.open?.pop() ?? { decision: -1, depth: 0, bound: this.lower };
  }

  /** The listener for what a dive from `node` leaves. */
  openBelow(node: OpenNode): ReturnType<OpenNodes["childrenOf"]> {
    return (this.open ??= new OpenNodes()).childrenOf(node);
  }

  /** Draws the lower bound from what the dives have left. */
  conclude(): void {
    const least = this.open?.leastBound ?? Infinity;
    this.lower = Math.max(this.lower, Math.min(least, this.horizon));
    if (this.lower < this.horizon) return;
    this.open = undefined;
    this.refutations++;
  }
}
