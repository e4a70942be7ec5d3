import { COST_CELL } from "../../engine/layout.ts";
import { tupleCount } from "../../model/table.ts";
import type { Ledger } from "./ledger.ts";
import type { SeparatorCache } from "./separator_cache.ts";
import { Subproblem } from "./subproblem.ts";

const { LOWER, UPPER } = COST_CELL;

/** Up to this many functions, a subtree is cheap to account for and to solve, at any node. */
const MAX_LIGHT = 256;
/** A subtree with no more assignments of its separator than this cannot be solved too often. */
const MAX_FEW = 1024;

/** A subtree below the cluster being searched. */
export interface Child {
  readonly cluster: number;
  /** It is solved once its separator is assigned. Others wait for a leaf and its tighter ceiling. */
  readonly isEager: boolean;
  /** Set once the separator is assigned, as are the two costs. */
  subproblem: Subproblem | undefined;
  /** See `Ledger.movedOut`. */
  moved: number;
  /** The part of the engine's lower bound that stands for this subtree. */
  counted: number;
  /** The place in the separator of a variable that was free when last seen. */
  watch: number;
}

/** The children of one cluster, whose recorded bounds join the engine's as separators get assigned. */
export class Children {
  /** The smallest subtree first. */
  readonly list: readonly Child[];
  /** Each change: the child, and what was counted for it before, or NaN if it was not attached. */
  readonly #changed: Child[] = [];
  readonly #before: number[] = [];
  readonly #eager: Child[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly cache: SeparatorCache<Subproblem>,
    clusters: readonly number[],
  ) {
    const { network: { domainSizes }, subtrees: { tree } } = ledger;
    this.list = clusters.map((cluster) => {
      const isEager = ledger.weight(cluster) <= MAX_LIGHT ||
        tupleCount(tree.clusters[cluster].separator, domainSizes) <= MAX_FEW;
      return { cluster, isEager, subproblem: undefined, moved: NaN, counted: NaN, watch: 0 };
    });
  }

  get mark(): number {
    return this.#changed.length;
  }

  /** Follows the engine back to when `mark` was read. */
  undo(mark: number): void {
    this.#eager.length = 0;
    while (this.#changed.length > mark) {
      const child = this.#changed.pop()!;
      if (Number.isNaN(child.counted = this.#before.pop()!)) child.subproblem = undefined;
    }
  }

  /** Attaches the children whose separators are assigned, and counts all bounds. False on failure. */
  update(freeCount: number): boolean {
    const { list, ledger } = this;
    for (let i = 0; i < list.length; i++) {
      const child = list[i];
      if (!child.subproblem) {
        // Working out what has left the largest child must be repaid by the search that is left here.
        const waitsForLeaf = i === list.length - 1 &&
          ledger.weight(child.cluster) > MAX_LIGHT * freeCount;
        if (waitsForLeaf || !this.#isCutOff(child)) continue;
        this.#attach(child, ledger.movedOut(child.cluster));
        if (child.isEager) this.#eager.push(child);
      }
      if (!this.count(child)) return false;
    }
    return true;
  }

  /**
   * The same once the cluster is assigned, at a cost of `ownCost`. The largest child owns whatever
   * else is in the lower bound, so a descent along a deep tree never has to visit a whole subtree.
   */
  complete(ownCost: number): boolean {
    const { list, ledger } = this;
    let rest = ledger.state.lowerBound - ownCost;
    for (let i = 0; i < list.length; i++) {
      const child = list[i];
      if (!child.subproblem) {
        const moved = i === list.length - 1 ? rest : ledger.movedOut(child.cluster);
        // Most leaves fail on the bound of the child's Russian doll, and need no entry.
        const doll = this.cache.entries[child.cluster]?.lower ?? 0;
        if (ledger.state.lowerBound + doll - moved >= ledger.state.upperBound) return false;
        this.#attach(child, moved);
      }
      rest -= child.counted;
      if (!this.count(child)) return false;
    }
    return true;
  }

  /** An eager child that `update` has attached and that is still to be solved. Each is given once. */
  takeEager(): Child | undefined {
    for (let child; (child = this.#eager.pop());) {
      if (child.subproblem!.lower < child.subproblem!.upper) return child;
    }
  }

  /** Brings the engine's lower bound up to date with an attached child's. False on failure. */
  count(child: Child): boolean {
    const { costs } = this.ledger.state, { lower } = child.subproblem!;
    if (lower <= child.counted) return true;
    costs[LOWER] += lower - child.counted;
    this.#set(child, lower);
    return costs[LOWER] < costs[UPPER];
  }

  #set(child: Child, counted: number): void {
    this.#changed.push(child);
    this.#before.push(child.counted);
    child.counted = counted;
  }

  #isCutOff(child: Child): boolean {
    const { state, subtrees } = this.ledger, { separator } = subtrees.tree.clusters[child.cluster];
    for (let left = separator.length; left > 0; left--) {
      const x = separator[child.watch];
      if (subtrees.tree.clusterOf[x] >= this.ledger.top && state.isFree(state.variable(x))) {
        return false;
      }
      child.watch = (child.watch + 1) % separator.length;
    }
    return true;
  }

  #attach(child: Child, moved: number): void {
    const { cache, ledger } = this, found = cache.find(ledger.state, child.cluster, ledger.top);
    let subproblem = found >= 0 ? cache.entries[found] : undefined;
    if (!subproblem) {
      let lower = 0;
      for (let above = found < 0 ? ~found : found; above >= 0; above = cache.parentOf(above)) {
        lower = Math.max(lower, cache.entries[above]?.lower ?? 0);
      }
      subproblem = new Subproblem(lower);
    }
    subproblem.lower = Math.max(subproblem.lower, moved);
    child.subproblem = subproblem;
    this.#set(child, child.moved = moved);
  }
}
