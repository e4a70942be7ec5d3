import type { Task } from "../model/task.ts";

/** The units of work in a tick of the engine. The other methods' ticks count one. */
export const ENGINE_TICK = 3;

/** The bounds that the methods share. */
interface Bounds {
  readonly lowerBound: number;
  readonly cutoff: number;
}

/** One method among several that take turns. */
export class Strand {
  /** The work that it has done. */
  work = 0;
  /** The part of that since it last found a solution. */
  fruitless = 0;
  /** The schedule's work when this one last raised the lower bound, and last found a solution. */
  raisedAt = -1;
  foundAt = -1;
  ended = false;
  /** It runs the faster the smaller the share, and the strand that is behind goes next. */
  clock = 0;

  /**
   * `tickCost` is how long one of the task's ticks takes, in units of work. `share` gives its part of
   * the work from now on, relative to the others'; with 0 it waits.
   */
  constructor(public task: Task<unknown>, readonly tickCost: number, public share: () => number) {}
}

/** Lets methods take turns. The turns go by work and not by time, so a run is the same anywhere. */
export class Schedule {
  work = 0;
  /** The strand whose work is done elsewhere. It has the credit for what changes between steps. */
  remote: Strand | undefined;
  #seen: Bounds = { lowerBound: Infinity, cutoff: -Infinity };
  readonly #strands: Strand[] = [];
  #now = 0;

  constructor(private readonly bounds: Bounds) {}

  add(task: Task<unknown>, tickCost: number, share: () => number): Strand {
    const strand = new Strand(task, tickCost, share);
    this.#strands.push(strand);
    return strand;
  }

  /** Does about that much work, or less if every strand has ended or waits. */
  *advance(work: number): Task<void> {
    for (const end = this.work + work; this.work < end;) {
      let next: Strand | undefined;
      for (const strand of this.#strands) {
        strand.clock = Math.max(strand.clock, this.#now);
        if (!strand.ended && strand.share() > 0 && (!next || strand.clock < next.clock)) {
          next = strand;
        }
      }
      if (!next) return;
      this.#now = next.clock;
      const share = next.share(), done = this.#step(next);
      next.clock += done / share;
      yield done;
    }
  }

  /** Gives one strand about that much work, out of turn. */
  *favour(strand: Strand, work: number): Task<void> {
    for (const end = this.work + work; this.work < end && !strand.ended;) yield this.#step(strand);
  }

  #step(strand: Strand): number {
    this.#credit(this.remote);
    const step = strand.task.next(), work = step.done ? 0 : (step.value + 1) * strand.tickCost;
    strand.ended = step.done === true;
    strand.work += work;
    strand.fruitless += work;
    this.work += work;
    this.#credit(strand);
    return work;
  }

  #credit(strand: Strand | undefined): void {
    const { lowerBound, cutoff } = this.bounds, seen = this.#seen;
    this.#seen = { lowerBound, cutoff };
    if (!strand) return;
    if (lowerBound > seen.lowerBound) strand.raisedAt = this.work;
    if (cutoff < seen.cutoff) [strand.foundAt, strand.fruitless] = [this.work, 0];
  }
}
