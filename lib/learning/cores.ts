import type { Solver } from "./solver.ts";
import { Sum, type Term } from "./term.ts";

/** What is left to pay for each literal above `from`, the first at index 1. */
interface Ladder {
  readonly from: number;
  readonly steps: Float64Array;
  /** The steps before this one are 0. */
  start: number;
}

/**
 * Lower bounds from sets of costs that cannot all be avoided. Each such core moves its least cost to
 * the bound, and is replaced by a counter of the others that are paid (OLL: Andres et al., 2012;
 * Morgado et al., 2014). Dear costs are assumed away first (Ansótegui et al., 2012), and counters
 * wait until no core is left (Berg and Järvisalo, 2017).
 */
export class Cores {
  /** The objective is at least this plus what the ladders pay. */
  lowerBound: number;
  private readonly ladders: Ladder[] = [];
  /** The step that each assumption denies. */
  private assumed: { ladder: Ladder; k: number }[] = [];
  private waiting: { literals: number[]; weight: number }[] = [];
  /** Only steps of at least this are assumed away. */
  private stratum = Infinity;
  private restated = -1;
  private restatedBound: number;

  constructor(private readonly solver: Solver, objective: Sum) {
    this.lowerBound = this.restatedBound = objective.least;
    for (const { from, weights } of objective.terms) {
      const steps = new Float64Array(weights.length);
      for (let k = 1; k < steps.length; k++) steps[k] = weights[k] - weights[k - 1];
      this.ladders.push({ from, steps, start: 1 });
    }
  }

  /** Asks the solver for a solution that pays no step of the stratum. */
  assume(cutoff: number): void {
    const { solver } = this, { trail } = solver;
    solver.backjump(0);
    this.collect();
    if (this.stratum === Infinity) this.widen();
    this.assumed = [];
    for (const ladder of this.ladders) {
      const { from, steps } = ladder;
      let k = ladder.start;
      while (k < steps.length && steps[k] < this.stratum) k++;
      trail.ticks += 8 + k - ladder.start;
      if (k === steps.length || trail.truth[from + k] !== 0) continue;
      if (this.lowerBound + steps[k] >= cutoff) solver.addClause([trail.negation[from + k]]);
      else this.assumed.push({ ladder, k });
    }
    solver.assume(this.assumed.map(({ ladder, k }) => trail.negation[ladder.from + k]));
  }

  /** Takes the solver's core. */
  relax(): void {
    const { solver } = this, members = solver.core.map((index) => this.assumed[index]);
    solver.addClause(solver.coreClause);
    if (members.length < 2) return;
    const weight = members.reduce((min, { ladder, k }) => Math.min(min, ladder.steps[k]), Infinity);
    for (const { ladder, k } of members) ladder.steps[k] -= weight;
    this.lowerBound += weight;
    this.waiting.push({ literals: members.map(({ ladder, k }) => ladder.from + k), weight });
  }

  /** At level 0, after a solution under the assumptions: brings in the counters, or cheaper steps. */
  widen(): void {
    if (this.waiting.length > 0) return this.addCounters();
    let dearest = 0;
    for (const { steps, start } of this.ladders) {
      for (let k = start; k < steps.length; k++) {
        if (steps[k] < this.stratum && steps[k] > dearest) dearest = steps[k];
      }
      this.solver.trail.ticks += steps.length;
    }
    this.stratum = Math.floor(dearest / 2) + 1;
  }

  /** At level 0, bounds the objective as the cores have restated it (Berg et al., 2019). */
  restate(cutoff: number): void {
    const { solver } = this;
    if (this.waiting.length > 0) this.addCounters();
    if (this.lowerBound === this.restatedBound || this.ladders.length < 2) return;
    if (this.restated >= 0) solver.sums.setCapacity(this.restated, Infinity);
    const terms: Term[] = [], room = cutoff - this.lowerBound;
    for (const { from, steps } of this.ladders) {
      const weights = [0];
      for (let k = 1; k < steps.length && weights[k - 1] < room; k++) {
        weights.push(weights[k - 1] + steps[k]);
      }
      if (weights.at(-1)! > 0) terms.push({ from, weights });
    }
    this.restatedBound = this.lowerBound;
    this.restated = solver.addSum(terms, room - 1);
  }

  /** At level 0, passes on a lower cutoff. */
  tighten(cutoff: number): void {
    if (this.restated < 0) return;
    this.solver.sums.setCapacity(this.restated, cutoff - 1 - this.restatedBound);
  }

  /** Moves the steps that are certain to the bound. */
  private collect(): void {
    const { truth } = this.solver.trail;
    for (const ladder of this.ladders) {
      const { from, steps } = ladder;
      for (; ladder.start < steps.length; ladder.start++) {
        if (steps[ladder.start] > 0 && truth[from + ladder.start] <= 0) break;
        this.lowerBound += steps[ladder.start];
        steps[ladder.start] = 0;
      }
    }
  }

  private addCounters(): void {
    const { solver } = this, { trail } = solver;
    for (const { literals, weight } of this.waiting) {
      const view = trail.addVariable(literals.length), count = new Sum(trail);
      for (const literal of literals) count.addLiteral(literal, 1);
      count.addMonotone(view, literals.map((_, k) => -k));
      solver.addSum(count.terms, 1 - count.least);
      const steps = new Float64Array(literals.length).fill(weight, 1);
      this.ladders.push({ from: trail.first[view], steps, start: 1 });
    }
    this.waiting = [];
  }
}
