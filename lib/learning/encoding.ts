import { distinct, firstAbove } from "./arrays.ts";
import { Solver } from "./solver.ts";
import { Sum } from "./term.ts";
import { FALSE, TRUE } from "./trail.ts";

/** In a larger domain, a function that is not monotone is tied to runs of values, not to each. */
const MAX_DIRECT = 64;
/** It may have this many runs, since their clauses are made without a pause. */
const MAX_RUNS = 1 << 16;

/**
 * A network's variables as a solver's. The solver knows only the live values, by their *rank*, and
 * every method here takes ranks.
 */
export class Encoding {
  readonly solver = new Solver();
  readonly trail = this.solver.trail;
  /** No less than the network's cost, and equal to it for some values of the added variables. */
  readonly objective = new Sum(this.trail);
  readonly views: number[] = [];
  /** By variable: the value of each rank. */
  readonly values: Int32Array[] = [];
  /** By variable and rank: the literal that it has that value, once there is one. */
  readonly equalities: (Int32Array | undefined)[] = [];
  /** Whether a function has been left out for its size, which makes the encoding useless. */
  isPartial = false;
  private readonly images = new Map<string, number>();

  /** A cost of `forbidden` or more is a hard constraint. */
  constructor(readonly domainSizes: readonly number[], readonly forbidden: number) {}

  /** Adds the network's next variable. */
  addVariable(values: Int32Array): void {
    this.views.push(this.trail.addVariable(values.length));
    this.values.push(values);
    this.equalities.push(undefined);
  }

  /** The rank of a value, or -1 if it is not live. */
  rankOf(x: number, value: number): number {
    const rank = firstAbove(this.values[x], value) - 1;
    return rank >= 0 && this.values[x][rank] === value ? rank : -1;
  }

  not(literal: number): number {
    return this.trail.negation[literal];
  }

  equals(x: number, rank: number): number {
    const { trail, solver } = this, view = this.views[x];
    const above = trail.atLeast(view, rank), below = trail.atMost(view, rank);
    if (above === TRUE || below === TRUE) return above === TRUE ? below : above;
    const known = this.equalities[x] ??= new Int32Array(this.values[x].length);
    if (known[rank] === 0) {
      const literal = known[rank] = trail.addBoolean();
      solver.addClause([this.not(literal), above]);
      solver.addClause([this.not(literal), below]);
      solver.addClause([literal, this.not(above), this.not(below)]);
    }
    return known[rank];
  }

  /** Adds to a clause that a variable is not from `low` to `high`. */
  outside(clause: number[], x: number, low: number, high: number): number[] {
    const { trail } = this, view = this.views[x];
    if (low === high) clause.push(this.not(this.equals(x, low)));
    else clause.push(trail.atMost(view, low - 1), trail.atLeast(view, high + 1));
    return clause;
  }

  /**
   * Adds to the objective a variable that takes one of some costs, or 0. Gives the function from each
   * of those to the literal that at least that much is paid.
   */
  price(costs: Iterable<number>): (cost: number) => number {
    const { trail, forbidden } = this, levels = [0];
    for (const cost of distinct(costs)) if (cost > 0 && cost < forbidden) levels.push(cost);
    if (levels.length === 1) return (cost) => cost > 0 ? FALSE : TRUE;
    const view = trail.addVariable(levels.length);
    this.objective.addMonotone(view, levels);
    return (cost) => trail.atLeast(view, firstAbove(levels, cost - 1));
  }

  /** A literal that costs that much, which is positive. */
  penalty(cost: number): number {
    if (cost >= this.forbidden) return FALSE;
    const literal = this.trail.addBoolean();
    this.objective.addLiteral(literal, cost);
    return literal;
  }

  /** Adds to a sum a weight for each rank of a variable. */
  weigh(sum: Sum, x: number, weights: readonly number[]): void {
    let rises = false, falls = false, runs = 1;
    for (let k = 1; k < weights.length; k++) {
      rises ||= weights[k] > weights[k - 1];
      falls ||= weights[k] < weights[k - 1];
      if (weights[k] !== weights[k - 1]) runs++;
    }
    this.trail.ticks += 16 + 4 * weights.length;
    if (!rises || !falls) return void sum.addMonotone(this.views[x], weights);
    if (runs > MAX_RUNS) return void (this.isPartial = true);
    const usual = weights[0], odd = weights.findIndex((weight) => weight !== usual);
    if (odd === weights.findLastIndex((weight) => weight !== usual)) {
      sum.addLiteral(this.equals(x, odd), weights[odd] - usual).least += usual;
      return;
    }
    const levels = distinct(weights);
    sum.addMonotone(
      this.image(x, weights.map((w) => firstAbove(levels, w) - 1), levels.length),
      levels,
    );
  }

  /** Keeps a sum at most `high`. */
  limit(sum: Sum, high: number): void {
    const { terms } = sum, capacity = high - sum.least, excess = sum.most - high;
    if (excess <= 0) return;
    const isClause = terms.every(({ weights }) => weights.length === 2 && weights[1] >= excess);
    if (capacity < 0) this.solver.addClause([]);
    else if (isClause) this.solver.addClause(terms.map(({ from }) => this.not(from + 1)));
    else this.solver.addSum(terms, capacity);
  }

  /** The view of a variable of `size` values that is `map[rank]` where x has that rank. */
  private image(x: number, map: readonly number[], size: number): number {
    const { trail, solver } = this, key = `${x} ${map.join()}`, known = this.images.get(key);
    if (known !== undefined) return known;
    const view = trail.addVariable(size), isDirect = map.length <= MAX_DIRECT;
    this.images.set(key, view);
    for (let low = 0, high = 0; low < map.length; low = ++high) {
      while (!isDirect && map[high + 1] === map[low]) high++;
      solver.addClause(this.outside([trail.atLeast(view, map[low])], x, low, high));
      solver.addClause(this.outside([trail.atMost(view, map[low])], x, low, high));
    }
    if (!isDirect) return view;
    const supports = Array.from(
      { length: size },
      (_, k) => [trail.atMost(view, k - 1), trail.atLeast(view, k + 1)],
    );
    map.forEach((k, rank) => supports[k].push(this.equals(x, rank)));
    for (const clause of supports) solver.addClause(clause);
    return view;
  }
}
