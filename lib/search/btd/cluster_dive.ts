import { restoreEliminated } from "../../engine/eliminate.ts";
import { BLOCK, COST_CELL, INT_CELL, QUEUE, VARIABLE } from "../../engine/layout.ts";
import { type Outcome, propagate } from "../../engine/propagate.ts";
import { clearQueues, enqueue } from "../../engine/queues.ts";
import type { State } from "../../engine/state.ts";
import { settle } from "../../engine/unary.ts";
import { type BranchingOptions, Path } from "../branching.ts";
import { applyDecision, leastCostLeft, RELATION } from "../decision.ts";
import type { Counters } from "../goal.ts";
import type { OpenNode, OpenNodes } from "../open_nodes.ts";
import type { VariableOrder } from "../variable_order.ts";
import { type Child, Children } from "./children.ts";
import type { Ledger } from "./ledger.ts";
import type { SeparatorCache } from "./separator_cache.ts";
import type { Subproblem, Witness } from "./subproblem.ts";

const { LARGEST } = BLOCK;
const { LOWER, UPPER } = COST_CELL;
const { CULPRIT, LAST_ELIMINATION, TICKS } = INT_CELL;
const { DEAD_END, ELIMINATION } = QUEUE;
const { EQUAL } = RELATION;
const { CEILING, PINNED, UNARY } = VARIABLE;

/** What the dives in all the clusters of one engine share. */
export interface DiveContext {
  readonly ledger: Ledger;
  readonly cache: SeparatorCache<Subproblem>;
  readonly order: VariableOrder;
  readonly branching: BranchingOptions;
  readonly counters: Counters;
  /** Scratch, with a cell for each variable. */
  readonly candidates: Int32Array;
  /** The values to try first. */
  readonly guide: Int32Array | undefined;
  /** Every dive gives up at its first failure once there have been this many backtracks. */
  readonly deadline: number;
}

/**
 * Branch and bound on the proper variables of one cluster, or if `merged`, of its whole subtree.
 *
 * While it runs, the engine's bounds are those of its subproblem. Only its own variables are pruned
 * by them, so what a child finds depends on nothing but the separator. Dominance and elimination
 * apply to those of its variables that no child shares.
 */
export class ClusterDive {
  private readonly state: State;
  private readonly path: Path;
  private readonly children: Children;
  private readonly variables: readonly number[];
  private readonly unshared: readonly number[];
  private readonly border: readonly number[];
  /** For each first branch being explored: its start and end in the path, and the children's mark. */
  private readonly frames: number[] = [];
  private subproblem!: Subproblem;
  private node!: OpenNode;
  private onOpen: ReturnType<OpenNodes["childrenOf"]> | undefined = undefined;
  private failed = false;
  private branched = 0;
  private assigned = false;
  private candidateCount = 0;
  /** At a leaf, the child being solved; elsewhere -1. */
  private solving = -1;
  private ownCost = NaN;

  constructor(
    private readonly context: DiveContext,
    private readonly cluster: number,
    merged: boolean,
  ) {
    const { ledger, cache, branching } = context,
      { state, subtrees } = ledger,
      { clusters } = subtrees.tree;
    const below = merged ? [] : subtrees.childrenBySize(cluster);
    const shared = new Set(below.flatMap((child) => clusters[child].separator));
    this.state = state;
    this.path = new Path(state, branching);
    this.children = new Children(ledger, cache, below);
    const variables = merged ? Array.from(subtrees.variables(cluster)) : clusters[cluster].proper;
    this.variables = variables;
    this.unshared = variables.filter((x) => !shared.has(x));
    this.border = below.length > 0 ? ledger.borderOf(cluster) : [];
  }

  /** Goes to the subproblem's best open node, and gives the number of decisions on the way. */
  start(subproblem: Subproblem, moved: number, ceiling: number): number {
    const { state, variables } = this, { ints } = state;
    const node = this.node = subproblem.takeNode(ceiling),
      prefix = subproblem.open?.pathTo(node) ?? [];
    this.subproblem = subproblem;
    this.onOpen = undefined;
    this.path.length = this.branched = 0;
    this.assigned = false;
    this.context.order.onAssignment();
    this.context.counters.nodes += node.depth;
    state.push();
    state.costs[LOWER] = moved;
    state.upperBound = subproblem.horizon;
    state.setInt(LAST_ELIMINATION, 0);
    for (let i = 0; i < variables.length; i++) {
      state.setInt(state.variable(variables[i]) + CEILING, UPPER);
    }
    for (const index of this.unshared) {
      const x = state.variable(index);
      state.setInt(x + PINNED, 0);
      enqueue(ints, DEAD_END, x);
      enqueue(ints, ELIMINATION, x);
    }
    this.apply(prefix, 0, prefix.length);
    return node.depth;
  }

  /**
   * Searches until the dive is "done", or it is time to pause, or it has "improved" the subproblem's
   * solution, or it needs a child to be searched.
   */
  advance(): Child | "paused" | "improved" | "done" {
    const { state, subproblem, frames, context } = this, { counters, order } = context;
    state.upperBound = subproblem.horizon;
    if (this.solving >= 0) {
      const step = this.continueLeaf();
      if (step) return step;
    }
    for (;;) {
      const outcome = this.failed ? "failed" : this.tighten();
      if (outcome === "paused") return outcome;
      if (outcome === "consistent") {
        if (this.assigned) order.onAssignment();
        const eager = this.children.takeEager();
        if (eager) return eager;
        if (this.candidateCount > 0) this.branch();
        else {
          const step = this.startLeaf();
          if (step) return step;
        }
        continue;
      }
      order.onFailure(this.assigned ? this.branched : 0);
      const floor = Math.max(subproblem.lower, this.node.bound);
      if (
        frames.length === 0 || counters.backtracks >= context.deadline ||
        floor >= subproblem.horizon
      ) {
        this.unwind(floor);
        return "done";
      }
      const from = this.popFrame();
      this.path.negate(from);
      this.take(from);
      if (++counters.backtracks >= counters.backtrackLimit) return "paused";
    }
  }

  /** The cost below which a solution of the child would be of use. */
  ceilingFor(child: Child): number {
    return this.state.upperBound - this.state.lowerBound + child.counted;
  }

  /** Propagates, prunes the cluster's values by its bounds, and lists its free variables. */
  private tighten(): Outcome {
    const { state, variables } = this, { ints, costs } = state, { candidates } = this.context;
    for (let pruned = true; pruned;) {
      const outcome = propagate(state);
      if (outcome !== "consistent") return outcome;
      if (costs[LOWER] >= costs[UPPER]) return "failed";
      let count = 0;
      for (let i = 0; i < variables.length; i++) {
        const x = state.variable(variables[i]);
        if (state.isFree(x)) candidates[count++] = x;
      }
      ints[TICKS] += variables.length;
      if ((this.candidateCount = count) > 0 && !this.children.update(count)) return "failed";
      pruned = false;
      for (let i = 0; i < count; i++) {
        const x = candidates[i];
        if (costs[LOWER] + costs[ints[x + UNARY] + LARGEST] < costs[UPPER]) continue;
        pruned = true;
        state.saveUnary(x);
        if (settle(state, x, false)) continue;
        clearQueues(state);
        return "failed";
      }
    }
    return "consistent";
  }

  private branch(): void {
    const { state, path, branched } = this, { order, branching, candidates, guide } = this.context;
    const stays = !branching.binary && branched !== 0 && state.isFree(branched), from = path.length;
    order.propose = this.propose;
    path.branch(
      stays ? branched : this.candidateCount === 1 ? candidates[0] : order.select(),
      guide,
    );
    this.frames.push(from, path.length, this.children.mark);
    state.push();
    this.take(from);
  }

  private readonly propose = (): number =>
    this.context.order.bestOf(this.context.candidates, 0, this.candidateCount);

  private startLeaf(): Child | "improved" | undefined {
    const { state, cluster, children } = this, { ledger } = this.context;
    this.failed = true;
    state.ints[CULPRIT] = 0;
    if (children.list.length === 0) this.ownCost = state.lowerBound;
    else {
      ledger.read(this.border);
      this.readValues();
      if (!children.complete(this.ownCost = ledger.ownCost(cluster))) return undefined;
    }
    return this.continueLeaf();
  }

  private continueLeaf(): Child | "improved" | undefined {
    const { state, subproblem, children, path } = this, { list } = children;
    let next = this.solving;
    this.solving = -1;
    state.ints[CULPRIT] = 0;
    if (next >= 0 && !children.count(list[next])) return undefined;
    if (state.lowerBound >= state.upperBound) return undefined;
    while (++next < list.length) {
      const { lower, upper } = list[next].subproblem!;
      if (lower < upper) return list[this.solving = next];
    }
    let cost = this.ownCost;
    for (const child of list) cost += child.subproblem!.upper;
    const improves = cost < subproblem.upper;
    if (improves) {
      subproblem.witness = this.witness();
      subproblem.upper = cost;
      state.upperBound = subproblem.horizon = Math.min(cost, subproblem.horizon);
      this.branched = 0;
    }
    // A child was interrupted, so the leaf stays open.
    if (state.lowerBound < state.upperBound) this.leaveOpen(path.length, state.lowerBound);
    return improves ? "improved" : undefined;
  }

  private readValues(): Int32Array {
    const { ledger } = this.context;
    ledger.read(this.variables);
    if (this.state.ints[LAST_ELIMINATION] !== 0) {
      restoreEliminated(this.state.ints, ledger.assignment);
    }
    return ledger.assignment;
  }

  private witness(): Witness {
    const assignment = this.readValues();
    return {
      cluster: this.cluster,
      values: this.variables.map((x) => assignment[x]),
      below: this.children.list.map((child) => child.subproblem!.witness!),
    };
  }

  private popFrame(): number {
    const { frames } = this;
    this.children.undo(frames.pop()!);
    this.path.length = frames.pop()!;
    this.state.pop();
    return frames.pop()!;
  }

  private take(from: number): void {
    const { cells, length } = this.path;
    this.context.counters.nodes++;
    this.assigned = cells[from + 1] === EQUAL;
    this.branched = this.state.variable(cells[from]);
    this.apply(cells, from, length);
  }

  private apply(cells: readonly number[], from: number, to: number): void {
    const { state } = this;
    state.ints[CULPRIT] = 0;
    this.failed = state.lowerBound >= state.upperBound;
    for (let at = from; at < to && !this.failed; at += 3) {
      this.failed = !applyDecision(state, cells[at], cells[at + 1], cells[at + 2]);
    }
    if (this.failed) clearQueues(state);
  }

  private leaveOpen(from: number, bound: number): void {
    this.onOpen ??= this.subproblem.openBelow(this.node);
    this.onOpen(this.path.cells, from, this.path.length, bound);
  }

  private unwind(floor: number): void {
    const { state, path } = this, { cells } = path;
    while (this.frames.length > 0) {
      const from = this.popFrame();
      path.negate(from);
      const bound = state.lowerBound +
        leastCostLeft(state, cells[from], cells[from + 1], cells[from + 2]);
      if (Math.max(bound, floor) < state.upperBound) this.leaveOpen(from, bound);
    }
    this.children.undo(0);
    state.pop();
    // The variable of the last conflict is not the parent's to branch on.
    this.context.order.onAssignment();
    this.subproblem.conclude();
  }
}
