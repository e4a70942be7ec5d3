import { readAssignment } from "../engine/eliminate.ts";
import { INT_CELL } from "../engine/layout.ts";
import { setOrder } from "../engine/ordering.ts";
import { enqueueAll, propagate, propagateFully } from "../engine/propagate.ts";
import { clearQueues } from "../engine/queues.ts";
import type { State } from "../engine/state.ts";
import type { Task } from "../model/task.ts";
import { type BranchingOptions, Path } from "./branching.ts";
import { applyDecision, type Decisions, leastCostLeft, RELATION } from "./decision.ts";
import type { Dive, Diver } from "./dive.ts";
import type { Goal } from "./goal.ts";
import { VariableOrder } from "./variable_order.ts";

const { CULPRIT } = INT_CELL;
const { EQUAL } = RELATION;
/** Stands for any number of discrepancies, and is still a small integer. */
const UNLIMITED = 0x3fffffff;

export interface LimitedDive extends Dive {
  /** It takes at most this many second branches on any path. */
  readonly discrepancies?: number;
}

/** Depth-first branch and bound, on an explicit stack. Every other tree search is made of its dives. */
export class DepthFirst implements Diver {
  readonly order: VariableOrder;
  /** Called at each node, once it is consistent. */
  onNode: (() => void) | undefined;
  private readonly path: Path;
  /** For each first branch being explored: its start and end in the path, and the discrepancies left. */
  private readonly frames: number[] = [];
  private frameCount = 0;
  private discrepancies = 0;
  private backtracksEnd = 0;
  /** Whether the last decisions failed before any propagation. */
  private failed = false;
  /** The variable of the last branch, and whether it was given a value. */
  private branched = 0;
  private assigned = false;
  private complete = true;
  /** Whether the dive's top is the root and nothing has been skipped, so that its bounds are global. */
  private global = false;
  private rootCutoff: number;
  private failures = 0;
  private nextReranking: number;

  /** The state is at a fixpoint. Each dive leaves it at that depth again. */
  constructor(
    readonly state: State,
    readonly goal: Goal,
    private readonly options: BranchingOptions,
  ) {
    this.order = new VariableOrder(state, options);
    this.path = new Path(state, options);
    this.rootCutoff = state.upperBound;
    this.nextReranking = 8 * state.freeCount;
  }

  get rootBound(): number {
    return this.state.lowerBound;
  }

  *explore(dive: LimitedDive = {}): Task<boolean> {
    const { state, goal } = this, { prefix = [] } = dive;
    if (!(yield* this.tightenRoot())) return true;
    this.order.restart();
    this.path.length = this.frameCount = this.branched = 0;
    this.discrepancies = Math.min(dive.discrepancies ?? Infinity, UNLIMITED);
    this.backtracksEnd = goal.counters.backtracks + (dive.backtracks ?? Infinity);
    this.complete = true;
    this.assigned = false;
    this.global = prefix.length === 0;
    state.push();
    goal.counters.nodes += prefix.length / 3;
    this.apply(prefix, 0, prefix.length);
    for (let ended = false; !ended;) {
      state.upperBound = goal.cutoff;
      ended = this.advance();
      goal.counters.deadEndRemovals += state.deadEndRemovals;
      state.deadEndRemovals = 0;
      if (ended) this.unwind(dive.onOpen);
      yield state.takeTicks();
    }
    return this.complete;
  }

  cutShort(): void {
    this.backtracksEnd = 0;
  }

  /**
   * Lets the root profit from a lower cutoff once, rather than in every dive, and turns the flow of
   * costs toward the variables that are branched on first. Dominance and elimination stay out of it:
   * stored paths rely on the choices that those have already made.
   */
  private *tightenRoot(): Task<boolean> {
    const { state, goal, options: { reranking } } = this;
    const { techniques } = state, { deadEnd, eliminationDegree } = techniques;
    if (this.rootCutoff === -Infinity) return false;
    if (reranking && this.failures >= this.nextReranking) {
      this.nextReranking = 4 * this.failures;
      yield* setOrder(state, this.order.ranking(), reranking);
      enqueueAll(state);
    } else if (goal.cutoff >= this.rootCutoff) return true;
    state.upperBound = this.rootCutoff = Math.min(this.rootCutoff, goal.cutoff);
    Object.assign(techniques, { deadEnd: "none", eliminationDegree: -1 });
    const consistent = yield* propagateFully(state);
    Object.assign(techniques, { deadEnd, eliminationDegree });
    if (consistent) goal.raiseLowerBound(state.lowerBound);
    else this.rootCutoff = -Infinity;
    return consistent;
  }

  /** Searches until it is time to pause, and then gives false, or until the dive ends. */
  private advance(): boolean {
    const { state, goal, order, path, frames } = this, { counters } = goal;
    for (;;) {
      const outcome = this.failed ? "failed" : propagate(state);
      if (outcome === "paused") return false;
      if (outcome === "consistent") {
        this.onNode?.();
        if (this.assigned) order.onAssignment();
        if (this.global && this.frameCount === 0) goal.raiseLowerBound(state.lowerBound);
        if (state.freeCount === 0) {
          goal.accept(readAssignment(state), state.lowerBound, state.depth);
          this.failed = true;
          state.ints[CULPRIT] = this.branched = 0;
          return false;
        }
        const stays = !this.options.binary && this.branched !== 0 && state.isFree(this.branched);
        const x = stays ? this.branched : order.select(), from = path.length;
        path.branch(x, goal.incumbent);
        const frame = 3 * this.frameCount++;
        frames[frame] = from;
        frames[frame + 1] = path.length;
        frames[frame + 2] = this.discrepancies;
        state.push();
        this.take(from);
        continue;
      }

      this.failures++;
      order.onFailure(this.assigned ? this.branched : 0);
      while (this.frameCount > 0 && frames[3 * this.frameCount - 1] === 0) {
        this.complete = this.global = false;
        this.popFrame();
      }
      if (this.frameCount === 0 || counters.backtracks >= this.backtracksEnd) return true;
      // The second branch needs no level of its own: nothing is left to come back to.
      const from = this.popFrame();
      if (this.discrepancies < UNLIMITED) this.discrepancies--;
      path.negate(from);
      this.take(from);
      if (++counters.backtracks >= counters.backtrackLimit) return false;
    }
  }

  /** Returns to the parent of the last first branch, and gives where that starts in the path. */
  private popFrame(): number {
    const { frames } = this, frame = 3 * --this.frameCount;
    this.path.length = frames[frame + 1];
    this.discrepancies = frames[frame + 2];
    this.state.pop();
    this.order.onBacktrack();
    return frames[frame];
  }

  /** Applies the branch at the end of the path. */
  private take(from: number): void {
    const { cells, length } = this.path;
    this.goal.counters.nodes++;
    this.branched = this.state.variable(cells[from]);
    this.assigned = cells[from + 1] === EQUAL;
    this.apply(cells, from, length);
  }

  private apply(decisions: Decisions, from: number, to: number): void {
    const { state } = this;
    state.ints[CULPRIT] = 0;
    let sound = state.lowerBound < state.upperBound;
    for (let at = from; sound && at < to; at += 3) {
      sound = applyDecision(state, decisions[at], decisions[at + 1], decisions[at + 2]);
    }
    if ((this.failed = !sound)) clearQueues(state);
  }

  private unwind(onOpen: Dive["onOpen"]): void {
    const { state, path } = this, { cells } = path;
    while (this.frameCount > 0) {
      const from = this.popFrame();
      path.negate(from);
      const bound = state.lowerBound +
        leastCostLeft(state, cells[from], cells[from + 1], cells[from + 2]);
      if (bound >= state.upperBound) continue;
      this.complete = false;
      onOpen?.(cells, from, path.length, bound);
    }
    state.pop();
  }
}
