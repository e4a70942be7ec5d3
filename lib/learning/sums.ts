import { firstAbove, grown } from "./arrays.ts";
import { spanOf, type Term } from "./term.ts";
import type { Trail } from "./trail.ts";

/** A term is its sum, view, `from`, steps, table (-1 if its steps are equal) and the view's next. */
const VIEW = 1, FROM = 2, STEPS = 3, TABLE = 4, NEXT = 5, TERM = 6;

/**
 * Constraints that a sum of terms is at most a capacity. They move bounds, and say why only when a
 * conflict asks (Ohrimenko et al., 2009; Feydy and Stuckey, 2009).
 */
export class Sums {
  /** No term is at 0. Those of a sum are side by side, the widest first. */
  private terms = new Int32Array(TERM);
  /** At twice a term's number: its largest weight, then its first step. */
  private sizes = new Float64Array(2);
  private tables = new Float64Array(0);
  private tablesTop = 0;
  /** By view: its first term. */
  private heads = new Int32Array(0);
  /** By sum. One more entry marks the end. */
  private readonly starts = [1];
  private capacity = new Float64Array(0);
  /** The capacity less the weights, as of the trail's head. */
  private slack = new Float64Array(0);
  private isQueued = new Int8Array(0);
  private queue: number[] = [];
  private queueHead = 0;
  private queueEnd = 0;

  constructor(private readonly trail: Trail) {}

  /** The memory in use, in cells. */
  get size(): number {
    return TERM * this.starts[this.starts.length - 1] + this.tablesTop;
  }

  /** Call after adding variables. */
  reserve(): void {
    this.heads = grown(this.heads, 2 * this.trail.variableCount);
  }

  /** At level 0. Gives the number of the sum. */
  add(given: readonly Term[], capacity: number): number {
    const { trail, heads, starts } = this, sum = starts.length - 1;
    let term = starts[sum], slack = capacity;
    starts.push(term + given.length);
    const terms = this.terms = grown(this.terms, TERM * starts[sum + 1]);
    this.sizes = grown(this.sizes, 2 * starts[sum + 1]);
    for (const { from, weights } of given.toSorted((a, b) => spanOf(b) - spanOf(a))) {
      const at = TERM * term, view = trail.viewOf[from], steps = weights.length - 1;
      terms[at] = sum;
      terms[at + VIEW] = view;
      terms[at + FROM] = from;
      terms[at + STEPS] = steps;
      terms[at + TABLE] = this.store(weights);
      terms[at + NEXT] = heads[view];
      this.sizes[2 * term] = weights[steps];
      this.sizes[2 * term + 1] = weights[1];
      slack -= this.weight(term, trail.boundBefore(view, trail.head));
      heads[view] = term++;
      trail.ticks += 32 + steps;
    }
    (this.capacity = grown(this.capacity, sum + 1))[sum] = capacity;
    (this.slack = grown(this.slack, sum + 1))[sum] = slack;
    this.isQueued = grown(this.isQueued, sum + 1);
    this.enqueue(sum);
    return sum;
  }

  /** At level 0. A capacity of `Infinity` retires the sum for good. */
  setCapacity(sum: number, capacity: number): void {
    this.slack[sum] += capacity - this.capacity[sum];
    this.capacity[sum] = capacity;
    this.enqueue(sum);
  }

  /** Takes in that a view's bound has risen. Gives a sum that is now too large, or -1. */
  charge(view: number, before: number, literal: number): number {
    const { terms, slack, sizes, starts } = this;
    let conflict = -1;
    for (let term = this.heads[view]; term !== 0; term = terms[TERM * term + NEXT]) {
      this.trail.ticks += 4;
      const rise = this.weight(term, literal) - this.weight(term, before), sum = terms[TERM * term];
      if (rise === 0) continue;
      const left = slack[sum] -= rise;
      if (left < 0) conflict = sum;
      else if (left < sizes[2 * starts[sum]]) this.enqueue(sum);
    }
    return conflict;
  }

  /** Undoes `charge`. */
  refund(view: number, before: number, literal: number): void {
    const { terms, slack } = this;
    for (let term = this.heads[view]; term !== 0; term = terms[TERM * term + NEXT]) {
      slack[terms[TERM * term]] += this.weight(term, literal) - this.weight(term, before);
    }
  }

  /** The next sum that may move a bound, or -1. */
  dequeue(): number {
    if (this.queueHead === this.queueEnd) {
      this.queueHead = this.queueEnd = 0;
      return -1;
    }
    const sum = this.queue[this.queueHead++];
    this.isQueued[sum] = 0;
    return sum;
  }

  /** Forbids what does not fit in the slack. Gives false if there is none. */
  propagate(sum: number): boolean {
    const { terms, sizes, trail } = this, { bound, truth, negation } = trail;
    const slack = this.slack[sum], start = this.starts[sum], end = this.starts[sum + 1];
    if (slack < 0) return false;
    let term = start;
    for (; term < end && sizes[2 * term] > slack; term++) {
      const allowed = slack + this.weight(term, bound[terms[TERM * term + VIEW]]);
      if (sizes[2 * term] <= allowed) continue;
      const tooHeavy = this.firstHeavier(term, allowed);
      if (truth[tooHeavy] === 0) trail.assign(negation[tooHeavy], ~term);
    }
    trail.ticks += 4 + 2 * (term - start);
    return true;
  }

  /** The number of terms beside this one. */
  peersOf(term: number): number {
    const sum = this.terms[TERM * term];
    return this.starts[sum + 1] - this.starts[sum] - 1;
  }

  /** Writes, from `at` on, why a term implied a literal at an event. Gives the end. */
  explain(term: number, implied: number, event: number, into: number[], at: number): number {
    const weight = this.weight(term, this.trail.negation[implied]);
    return this.blame(this.terms[TERM * term], term, weight, event, into, at);
  }

  /** Writes why a sum is too large. Gives the end. */
  explainConflict(sum: number, into: number[]): number {
    return this.blame(sum, 0, 0, this.trail.head, into, 0);
  }

  /** The weakest bounds, as of an event, that leave no room for `weight`. Narrow terms go first. */
  private blame(
    sum: number,
    skipped: number,
    weight: number,
    event: number,
    into: number[],
    from: number,
  ): number {
    const { terms, trail } = this, { rootBound } = trail, start = this.starts[sum];
    let excess = weight - this.capacity[sum] - 1, end = from, to = from;
    for (let term = this.starts[sum + 1] - 1; term >= start; term--) {
      if (term === skipped) continue;
      const view = terms[TERM * term + VIEW], bound = trail.boundBefore(view, event);
      excess += this.weight(term, bound);
      if (bound <= rootBound[view]) continue;
      into[end++] = term;
      into[end++] = bound;
    }
    for (let i = from; i < end; i += 2) {
      const term = into[i], own = this.weight(term, into[i + 1]);
      const rise = own - this.weight(term, rootBound[terms[TERM * term + VIEW]]);
      if (rise <= excess) excess -= rise;
      else {excess -= own -
          this.weight(term, into[to++] = this.firstHeavier(term, own - excess - 1));}
    }
    trail.ticks += 2 * (this.starts[sum + 1] - start + end - from);
    return to;
  }

  /** The least that a term weighs where a literal of its view holds. */
  private weight(term: number, literal: number): number {
    const { terms } = this, at = TERM * term, k = literal - terms[at + FROM];
    if (k <= 0) return 0;
    if (k >= terms[at + STEPS]) return this.sizes[2 * term];
    const table = terms[at + TABLE];
    return table < 0 ? k * this.sizes[2 * term + 1] : this.tables[table + k];
  }

  /** The weakest literal at which a term weighs more than `limit`, which is below its largest weight. */
  private firstHeavier(term: number, limit: number): number {
    const { terms } = this, at = TERM * term, table = terms[at + TABLE], steps = terms[at + STEPS];
    if (steps === 1) return terms[at + FROM] + 1;
    const k = table < 0
      ? Math.floor(limit / this.sizes[2 * term + 1]) + 1
      : firstAbove(this.tables, limit, table, table + steps) - table;
    return (terms[at + FROM] + k) | 0;
  }

  private store(weights: readonly number[]): number {
    if (weights.every((weight, k) => weight === k * weights[1])) return -1;
    const table = this.tablesTop;
    (this.tables = grown(this.tables, this.tablesTop += weights.length)).set(weights, table);
    return table;
  }

  private enqueue(sum: number): void {
    if (this.isQueued[sum] !== 0) return;
    this.isQueued[sum] = 1;
    this.queue[this.queueEnd++] = sum;
  }
}
