import type { Trail } from "./trail.ts";

/**
 * A nondecreasing function of a view: it is at least `weights[k]` where the literal `from + k` holds.
 * The first weight is 0, the last is positive, and it does not change outside them.
 */
export interface Term {
  readonly from: number;
  readonly weights: readonly number[];
}

export function spanOf({ weights }: Term): number {
  return weights[weights.length - 1];
}

/** A constant plus terms. */
export class Sum {
  readonly terms: Term[] = [];
  /** Its value where every term is 0. */
  least = 0;

  constructor(private readonly trail: Trail) {}

  get most(): number {
    return this.terms.reduce((sum, term) => sum + spanOf(term), this.least);
  }

  /** Adds a weight, of either sign, where a literal holds. */
  addLiteral(literal: number, weight: number): this {
    const { truth, negation } = this.trail;
    if (truth[literal] > 0 || (truth[literal] === 0 && weight < 0)) this.least += weight;
    if (truth[literal] !== 0 || weight === 0) return this;
    const from = (weight > 0 ? literal : negation[literal]) - 1;
    this.terms.push({ from, weights: [0, Math.abs(weight)] });
    return this;
  }

  /** Adds a monotone function that has a weight for each value of the view. */
  addMonotone(view: number, weights: readonly number[]): this {
    let low = 0, high = weights.length - 1;
    if (weights[0] > weights[high]) return this.addMonotone(view ^ 1, weights.toReversed());
    const least = weights[0];
    this.least += least;
    if (weights[high] === least) return this;
    while (weights[low + 1] === least) low++;
    while (weights[high - 1] === weights[high]) high--;
    const own = weights.slice(low, high + 1);
    for (let k = 0; k < own.length; k++) own[k] -= least;
    this.terms.push({ from: this.trail.first[view] + low, weights: own });
    return this;
  }

  copy(): Sum {
    return Object.assign(new Sum(this.trail), { terms: this.terms.slice(), least: this.least });
  }

  negated(): Sum {
    const sum = new Sum(this.trail);
    sum.least = -this.most;
    for (const { from, weights } of this.terms) {
      const steps = weights.length - 1;
      sum.terms.push({
        from: this.trail.negation[from + steps] - 1,
        weights: weights.map((_, k) => weights[steps] - weights[steps - k]),
      });
    }
    return sum;
  }
}
