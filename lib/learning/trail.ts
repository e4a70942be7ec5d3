import { grown } from "./arrays.ts";

export const TRUE = 0, FALSE = 1;

/**
 * Integer variables, their bounds, and the events that moved those.
 *
 * The variable x, with values from 0, has two *views*: 2x counts up from its least value and 2x + 1
 * down from its largest. The *literal* `first[view] + k` says that the view is at least k, so of two
 * literals of a view the larger implies the smaller. A Boolean is a variable of two values.
 */
export class Trail {
  /** By literal: 1 if it holds, -1 if its negation does, or else 0. */
  truth = Int8Array.of(1, -1);
  negation = Int32Array.of(FALSE, TRUE);
  viewOf = Int32Array.of(0, 1);
  /** By view. One more entry marks the end. Variable 0 only owns `TRUE` and `FALSE`. */
  first = Int32Array.of(0, 1, 2);
  /** The strongest literal that holds: now, and at level 0. */
  bound = Int32Array.of(0, 1);
  rootBound = Int32Array.of(0, 1);
  /** The view's last event, if its bound has moved. */
  latest = new Int32Array(2);

  /** By event: the view's bound after it and before it, and the view's event before it. */
  literal = new Int32Array(0);
  before = new Int32Array(0);
  previous = new Int32Array(0);
  levelOf = new Int32Array(0);
  /** 0 for a decision, a clause if positive, or else the complement of a term of a sum. */
  reason = new Int32Array(0);

  variableCount = 1;
  length = 0;
  /** The events before this one have been propagated. */
  head = 0;
  level = 0;
  /** The first event above each level. */
  readonly levelEnds: number[] = [];
  ticks = 0;

  get literalCount(): number {
    return this.first[2 * this.variableCount];
  }

  /** Gives the upward view of a new variable. */
  addVariable(size: number): number {
    const start = this.literalCount, end = start + 2 * size, view = 2 * this.variableCount++;
    if (end > this.truth.length) this.reserveLiterals(end);
    if (view + 3 > this.first.length) this.reserveViews(view + 3);
    const { negation, viewOf } = this;
    for (let side = 0; side < 2; side++) {
      const own = start + side * size, mirror = end - side * size;
      this.bound[view + side] = this.rootBound[view + side] = own;
      this.first[view + side + 1] = own + size;
      this.truth[own] = 1;
      for (let k = 0; k < size; k++) {
        viewOf[own + k] = view + side;
        negation[own + k] = k === 0 ? FALSE : mirror - k;
      }
    }
    this.ticks += 16 + size;
    return view;
  }

  /** Gives the literal that a new Boolean is true. */
  addBoolean(): number {
    return this.atLeast(this.addVariable(2), 1);
  }

  sizeOf(view: number): number {
    return this.first[view + 1] - this.first[view];
  }

  atLeast(view: number, k: number): number {
    return k <= 0 ? TRUE : k >= this.sizeOf(view) ? FALSE : this.first[view] + k;
  }

  atMost(view: number, k: number): number {
    return this.negation[this.atLeast(view, k + 1)];
  }

  least(view: number): number {
    return this.bound[view] - this.first[view];
  }

  most(view: number): number {
    return this.first[(view ^ 1) + 1] - 1 - this.bound[view ^ 1];
  }

  /** Makes true a literal that is neither true nor false. */
  assign(literal: number, reason: number): void {
    const view = this.viewOf[literal], before = this.bound[view], event = this.length++;
    this.literal[event] = this.bound[view] = literal;
    this.before[event] = before;
    this.previous[event] = this.latest[view];
    this.levelOf[event] = this.level;
    this.reason[event] = reason;
    this.latest[view] = event;
    if (this.level === 0) this.rootBound[view] = literal;
    this.paint(before, literal, 1);
  }

  openLevel(): void {
    this.levelEnds[this.level++] = this.length;
  }

  undoLast(): void {
    const event = --this.length, literal = this.literal[event], view = this.viewOf[literal];
    this.latest[view] = this.previous[event];
    this.paint(this.bound[view] = this.before[event], literal, 0);
  }

  /** The event that made a literal true, or -1 if it holds at level 0. */
  eventOf(literal: number): number {
    const view = this.viewOf[literal];
    if (literal <= this.rootBound[view]) return -1;
    let event = this.latest[view];
    while (this.before[event] >= literal) event = this.previous[event];
    return event;
  }

  /** The bound of a view just before an event. */
  boundBefore(view: number, event: number): number {
    const floor = this.first[view];
    let bound = this.bound[view];
    for (let at = this.latest[view]; bound > floor && at >= event; at = this.previous[at]) {
      bound = this.before[at];
    }
    return bound;
  }

  private paint(before: number, literal: number, value: number): void {
    const { truth } = this, opposite = this.negation[literal], count = literal - before;
    if (count <= 16) {
      for (let k = 0; k < count; k++) {
        truth[literal - k] = value;
        truth[opposite + k] = -value;
      }
      return;
    }
    truth.fill(value, before + 1, literal + 1).fill(-value, opposite, opposite + count);
    this.ticks += 8 + (count >> 7);
  }

  private reserveLiterals(count: number): void {
    this.truth = grown(this.truth, count);
    this.negation = grown(this.negation, count);
    this.viewOf = grown(this.viewOf, count);
    // Each event removes a value, and each value has two literals.
    for (const name of ["literal", "before", "previous", "levelOf", "reason"] as const) {
      const larger = new Int32Array(this.truth.length >> 1);
      larger.set(this[name].subarray(0, this.length));
      this[name] = larger;
    }
  }

  private reserveViews(count: number): void {
    this.first = grown(this.first, count);
    this.bound = grown(this.bound, count);
    this.rootBound = grown(this.rootBound, count);
    this.latest = grown(this.latest, count);
  }
}
