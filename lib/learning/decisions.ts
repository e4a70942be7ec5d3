import { grown } from "./arrays.ts";
import type { Trail } from "./trail.ts";

const DECAY = 0.95, MAX_ACTIVITY = 1e100;

/**
 * Branches on the variable that recent conflicts have met most (Moskewicz et al., 2001), toward its
 * value in the best solution (Demirović et al., 2018) or else its last (Pipatsrisawat and Darwiche,
 * 2007).
 */
export class Decisions {
  /** By variable: its last value, and its value in the best solution or -1. */
  saved = new Int32Array(0);
  target = new Int32Array(0);
  /** The variable's last literal in a conflict. */
  private contested = new Int32Array(0);
  private activity = new Float64Array(0);
  private increment = 1;
  /** A binary heap from index 1, and each variable's place in it or 0. */
  private heap = new Int32Array(0);
  private place = new Int32Array(0);
  private size = 0;
  private known = 1;

  constructor(private readonly trail: Trail) {}

  /** Call after adding variables. Until there are conflicts, the earlier ones come first. */
  reserve(): void {
    const count = this.trail.variableCount;
    if (count === this.known) return;
    for (const name of ["saved", "target", "contested", "heap", "place"] as const) {
      this[name] = grown(this[name], count);
    }
    this.activity = grown(this.activity, count);
    for (; this.known < count; this.known++) {
      this.target[this.known] = -1;
      this.activity[this.known] = 1e-9 / this.known;
      this.insert(this.known);
    }
  }

  /** A small domain gains more: fixing it settles more than moving one bound of a wide one. */
  bump(literal: number): void {
    const { activity } = this, x = this.trail.viewOf[literal] >> 1;
    this.contested[x] = literal;
    activity[x] += this.increment / this.trail.sizeOf(2 * x);
    if (this.place[x] !== 0) this.siftUp(x, this.place[x]);
  }

  decay(): void {
    if ((this.increment /= DECAY) < MAX_ACTIVITY) return;
    for (let x = 1; x < this.known; x++) this.activity[x] /= MAX_ACTIVITY;
    this.increment /= MAX_ACTIVITY;
  }

  /** Call before an event of the view is undone. */
  release(view: number): void {
    const x = view >> 1;
    this.saved[x] = this.clamp(x, this.saved[x]);
    if (this.place[x] === 0) this.insert(x);
  }

  /** The literal to try next, or 0 if every variable has its value. */
  next(): number {
    const { trail } = this;
    for (; this.size > 0; this.removeTop()) {
      const x = this.heap[1], view = 2 * x, least = trail.least(view);
      if (least === trail.most(view)) continue;
      const wanted = this.target[x] >= 0 ? this.target[x] : this.saved[x];
      const value = this.clamp(x, wanted), contested = this.contested[x];
      if (trail.truth[contested] === 0) {
        const above = trail.viewOf[contested] === view ? contested : trail.negation[contested];
        return trail.first[view] + value >= above ? above : trail.negation[above];
      }
      return value > least ? trail.atLeast(view, value) : trail.atMost(view, value);
    }
    return 0;
  }

  private clamp(x: number, value: number): number {
    return Math.min(Math.max(value, this.trail.least(2 * x)), this.trail.most(2 * x));
  }

  private insert(x: number): void {
    this.siftUp(x, ++this.size);
  }

  private siftUp(x: number, at: number): void {
    const { heap, place, activity } = this, own = activity[x];
    for (; at > 1 && activity[heap[at >> 1]] < own; at >>= 1) place[heap[at] = heap[at >> 1]] = at;
    place[heap[at] = x] = at;
  }

  private removeTop(): void {
    const { heap, place, activity } = this, x = heap[this.size], size = --this.size;
    place[heap[1]] = 0;
    if (size === 0) return;
    let at = 1;
    for (let child = 2; child <= size; child = 2 * at) {
      if (child < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[x]) break;
      place[heap[at] = heap[child]] = at;
      at = child;
    }
    place[heap[at] = x] = at;
    this.trail.ticks += 16;
  }
}
