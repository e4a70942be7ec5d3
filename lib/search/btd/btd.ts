// Backtracking with tree decomposition (Terrioux and Jégou, 2003) under soft arc consistency (de
// Givry, Schiex and Verfaillie, 2006), with hybrid best-first search inside each subproblem.
import { COST_CELL, VARIABLE } from "../../engine/layout.ts";
import { type NodeOrder, setOrder } from "../../engine/ordering.ts";
import { enqueueAll, propagateFully } from "../../engine/propagate.ts";
import { InternalError } from "../../model/errors.ts";
import type { Task } from "../../model/task.ts";
import { type BestFirstOptions, DiveBudget } from "../best_first.ts";
import type { BranchingOptions } from "../branching.ts";
import type { Counters, Goal } from "../goal.ts";
import { OpenNodes } from "../open_nodes.ts";
import { VariableOrder } from "../variable_order.ts";
import { ClusterDive, type DiveContext } from "./cluster_dive.ts";
import type { Ledger } from "./ledger.ts";
import type { SeparatorCache } from "./separator_cache.ts";
import { spellOut, Subproblem } from "./subproblem.ts";

/** A larger subtree is never searched as one cluster, since each node would visit all of it. */
const MAX_MERGED = 5000;
/** The first reranking comes after so many backtracks a variable, and each next at 4 times as many. */
const RERANKING_DELAY = 2;
/** Each dive replays the tree from top to bottom, so it gets its budget once for so many variables. */
const HEIGHT_PER_BUDGET = 500;
/** It also takes up the subproblems on its way, so short dives get this many times their budget. */
const DIVE_STRETCH = 32;
/**
 * A subproblem that has been refuted under this many rising ceilings is searched well beyond the
 * next, or a deep tree would be walked from end to end for each unit of cost.
 */
const MAX_REFUTATIONS = 2;
/** Roughly what a `Subproblem` takes, with its first witness but for the values. */
const ENTRY_BYTES = 256;
/**
 * A refutation is recorded only if it took a dive for every so many variables of the separator. A
 * long one seldom comes back, and is dear to file.
 */
const SEPARATOR_PER_DIVE = 3;

/** A subproblem that is being searched. */
interface Call {
  readonly cluster: number;
  readonly subproblem: Subproblem;
  readonly moved: number;
  readonly ceiling: number;
  /** The count of dives when its first one started. */
  readonly since: number;
  /** The latest dive, and the bounds from before it. */
  readonly dive: ClusterDive;
  readonly merged: boolean;
  readonly lower: number;
  readonly upper: number;
}

/** The search of one engine along a decomposition. */
export class Btd implements DiveContext {
  readonly order: VariableOrder;
  readonly counters: Counters;
  readonly candidates: Int32Array;
  deadline = Infinity;
  /** The values to try first while there is no solution. */
  hint: Int32Array | undefined = undefined;
  /** A subproblem is searched as one cluster until this many of its dives have been fruitless. */
  mergedDives = 0;
  /** If set, the variables are ranked anew now and then, and their functions sorted by this. */
  reranking: NodeOrder | undefined = undefined;
  /** The dive of each cluster, then its merged one. */
  readonly #dives: (ClusterDive | undefined)[];
  readonly #whole = new Subproblem(0);
  readonly #stack: Call[] = [];
  #replayed = 0;
  #diveCount = 0;

  /** It takes over the ledger's state, which is at depth 0. */
  constructor(
    readonly ledger: Ledger,
    readonly cache: SeparatorCache<Subproblem>,
    private readonly goal: Goal,
    readonly branching: BranchingOptions,
  ) {
    const { state, subtrees } = ledger;
    this.order = new VariableOrder(state, branching);
    this.counters = goal.counters;
    this.candidates = new Int32Array(state.variableCount);
    this.#dives = new Array(2 * subtrees.end.length).fill(undefined);
    for (let index = 0; index < state.variableCount; index++) {
      state.ints[state.variable(index) + VARIABLE.CEILING] = COST_CELL.NEVER;
      state.ints[state.variable(index) + VARIABLE.PINNED] = 1;
    }
    // NaN passes no comparison, so the engine leaves pruning by bounds to the cluster's own dive.
    state.costs[COST_CELL.LARGEST_UNARY] = NaN;
    if (ledger.movedOut(0) !== state.lowerBound) {
      throw new InternalError("the costs moved so far do not add up to the lower bound");
    }
  }

  get guide(): Int32Array | undefined {
    return this.hint ?? this.goal.incumbent;
  }

  /** Searches the whole problem, depth first unless `bestFirst` is given. */
  *search(bestFirst?: BestFirstOptions): Task<void> {
    const { counters, goal } = this, whole = this.#whole, none = new OpenNodes();
    const budget = bestFirst && new DiveBudget(bestFirst);
    const scale = Math.ceil(this.ledger.subtrees.tree.height / HEIGHT_PER_BUDGET);
    let nextReranking = counters.backtracks + RERANKING_DELAY * this.ledger.state.freeCount;
    while (whole.lower < goal.cutoff) {
      if (this.reranking && counters.backtracks >= nextReranking) {
        nextReranking = 4 * counters.backtracks;
        if (!(yield* this.#rerank(this.reranking))) return goal.raiseLowerBound(Infinity);
      }
      const { nodes } = counters, replayed = this.#replayed;
      // Interrupted subproblems make progress only if they are remembered.
      const allowed = budget && !this.cache.overflowed ? budget.next(whole.open ?? none) : Infinity;
      const stretched = Math.min(DIVE_STRETCH * allowed, bestFirst?.maxBacktracks ?? 0);
      yield* this.dive(scale * Math.max(allowed, stretched));
      budget?.record(this.#replayed - replayed, counters.nodes - nodes);
    }
  }

  /** Turns the flow of costs, within each cluster, toward the variables that are branched on first. */
  *#rerank(functionOrder: NodeOrder): Task<boolean> {
    const { state, subtrees: { tree: { clusterOf } } } = this.ledger;
    yield* setOrder(
      state,
      this.order.ranking().sort((x, y) => clusterOf[x] - clusterOf[y]),
      functionOrder,
    );
    state.upperBound = this.goal.cutoff;
    enqueueAll(state);
    return yield* propagateFully(state);
  }

  /** One dive into the whole problem, which gives up after so many backtracks. */
  *dive(backtracks: number): Task<void> {
    const { goal, ledger: { state } } = this, whole = this.#whole;
    whole.lower = Math.max(whole.lower, state.lowerBound);
    this.deadline = this.counters.backtracks + backtracks;
    if (whole.lower < goal.cutoff) {
      yield* this.#improve(0, whole, state.lowerBound, goal.cutoff);
    }
    goal.raiseLowerBound(whole.lower);
  }

  /** Solves the subproblem of a cluster whose separator is assigned or cut away, below `ceiling`. */
  solve(cluster: number, subproblem: Subproblem, moved: number, ceiling: number): Task<void> {
    this.deadline = Infinity;
    return this.#improve(cluster, subproblem, moved, ceiling);
  }

  /** Dives until the bounds meet each other or the ceiling, or time is up. The root dives once. */
  *#improve(cluster: number, subproblem: Subproblem, moved: number, ceiling: number): Task<void> {
    const { state } = this.ledger;
    this.#start(cluster, subproblem, moved, ceiling, this.#diveCount);
    for (let step; (step = this.#advance()) !== "done";) {
      if (step === "improved") this.#report();
      yield state.takeTicks();
    }
  }

  /** Runs the deepest dive on the stack, and those that it asks for. Only the root has "improved". */
  #advance(): "paused" | "improved" | "done" {
    const stack = this.#stack;
    while (stack.length > 0) {
      const call = stack[stack.length - 1], { cluster, subproblem, dive } = call;
      if (cluster === 0) subproblem.horizon = Math.min(subproblem.horizon, this.goal.cutoff);
      const step = dive.advance();
      if (step === "done") this.#finish(stack.pop()!);
      else if (typeof step !== "string") {
        const ceiling = dive.ceilingFor(step);
        this.#start(step.cluster, step.subproblem!, step.moved, ceiling, this.#diveCount);
      } else if (step === "paused" || cluster === 0) return step;
    }
    return "done";
  }

  #start(
    cluster: number,
    subproblem: Subproblem,
    moved: number,
    ceiling: number,
    since: number,
  ): void {
    const { lower, upper } = subproblem, merged = this.#isMerged(cluster, subproblem);
    const dive = this.#dives[2 * cluster + Number(merged)] ??= new ClusterDive(
      this,
      cluster,
      merged,
    );
    this.#stack.push({ cluster, subproblem, moved, ceiling, since, dive, merged, lower, upper });
    this.#diveCount++;
    this.cache.entryBytes -= subproblem.open?.bytes ?? 0;
    this.#replayed += dive.start(
      subproblem,
      moved,
      subproblem.refutations < MAX_REFUTATIONS
        ? ceiling
        : Math.max(ceiling, Math.min(2 * ceiling - moved, this.goal.cutoff)),
    );
  }

  #finish({ cluster, subproblem, moved, ceiling, since, merged, lower, upper }: Call): void {
    const { counters, cache, ledger: { state, subtrees, top } } = this;
    if (merged && subproblem.lower === lower && subproblem.upper === upper) subproblem.fruitless++;
    if (merged && !this.#isMerged(cluster, subproblem)) subproblem.open = undefined;
    cache.entryBytes += subproblem.open?.bytes ?? 0;
    counters.deadEndRemovals += state.deadEndRemovals;
    state.deadEndRemovals = 0;
    if (cluster === 0) return;
    const isRefuted = subproblem.lower >= ceiling;
    if (!isRefuted && subproblem.lower < subproblem.upper && counters.backtracks < this.deadline) {
      return this.#start(cluster, subproblem, moved, ceiling, since);
    }
    if (subproblem.isRecorded || cluster === top) return;
    const { proper, separator } = subtrees.tree.clusters[cluster];
    const work = (this.#diveCount - since) * proper.length;
    if (isRefuted && !subproblem.open && SEPARATOR_PER_DIVE * work < separator.length) return;
    subproblem.isRecorded = true;
    cache.store(cache.locate(state, cluster, top), subproblem, ENTRY_BYTES + 8 * proper.length);
  }

  #isMerged(cluster: number, subproblem: Subproblem): boolean {
    if (subproblem.fruitless >= this.mergedDives) return false;
    if (this.deadline < Infinity && this.ledger.subtrees.size(cluster) <= MAX_MERGED) return true;
    subproblem.fruitless = this.mergedDives;
    subproblem.open = undefined;
    return false;
  }

  #report(): void {
    const { state, subtrees } = this.ledger, { upper, witness } = this.#whole;
    if (upper >= this.goal.cutoff) return;
    const values = new Int32Array(state.variableCount);
    spellOut(witness!, subtrees, values);
    this.goal.accept(values, upper, state.depth);
  }
}
