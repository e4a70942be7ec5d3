import type { Network } from "../model/network.ts";
import { Pace, type Task } from "../model/task.ts";

/** What the strategy knows of a network before it has tried anything. */
export interface Traits {
  /** The base-2 logarithm of the number of assignments. */
  readonly bits: number;
  /** The costs in its tables. */
  readonly cells: number;
  readonly onlyTables: boolean;
  /** Whether it has many tables for each variable, on variables that are close in their order. */
  readonly isBanded: boolean;
  /** Whether it is pairwise or soft, and its costs are fine enough to be split among functions. */
  readonly isRelaxable: boolean;
  /** Whether all costs are about the same, as when broken constraints are counted. */
  readonly isSatisfaction: boolean;
  /** Whether any tuple is forbidden. */
  readonly hasHardCosts: boolean;
  readonly hasSoftCosts: boolean;
  /** The share of the functions on several variables that are tables with soft costs. */
  readonly softShare: number;
  /** The least of the costs that stand far above all others, if any do, or of costs that count broken rules. */
  readonly penalty: number | undefined;
}

/** Penalties are about 2 to this power times any other cost, or more. */
const PENALTY_GAP = 4;
/** Costs move in whole units, so smaller ones cannot be shared out evenly. */
const FINE_COST = 64;
/** A large table is judged by a sample of its costs: its part of the last number, within the others. */
const LEAST_SAMPLE = 32, MOST_SAMPLE = 256, ALL_SAMPLES = 1 << 15;

/** A problem of fewer bits is searched sooner than it is relaxed. */
export const SMALL_BITS = 250;

export function bitsOf({ domainSizes }: Network): number {
  return domainSizes.reduce((sum, size) => sum + Math.log2(size), 0);
}

export function* traitsOf(network: Network): Task<Traits> {
  const { domainSizes, functions } = network;
  const pace = new Pace(), leastByMagnitude = new Float64Array(54).fill(Infinity);
  let cells = 0, binary = 0, larger = 0, span = 0, onlyTables = true, hasHardCosts = false;
  let softCosts = 0, softTables = 0;
  const sample = Math.max(LEAST_SAMPLE, Math.min(MOST_SAMPLE, ALL_SAMPLES / functions.length));
  const note = (cost: number): void => {
    if (cost === Infinity) hasHardCosts = true;
    else if (cost > 0) {
      softCosts++;
      const magnitude = cost < 2 ** 32 ? 31 - Math.clz32(cost) : 63 - Math.clz32(cost / 2 ** 32);
      if (cost < leastByMagnitude[magnitude]) leastByMagnitude[magnitude] = cost;
    }
  };
  for (const f of functions) {
    if (f.scope.length === 2) binary++;
    else if (f.scope.length > 2) larger++;
    span += Math.abs(f.scope[0] - f.scope[f.scope.length - 1]);
    if (f.kind === "global") {
      onlyTables = false;
      hasHardCosts = true;
      continue;
    }
    const step = Math.floor(f.costs.length / sample) | 1, softBefore = softCosts;
    for (let cell = 0; cell < f.costs.length; cell += step) note(f.costs[cell]);
    cells += f.costs.length;
    if (f.kind === "sparse") note(f.defaultCost);
    if (f.scope.length > 1 && softCosts > softBefore) softTables++;
    if (pace.due(16 + 4 * f.costs.length / step)) yield pace.take();
  }
  const levels = leastByMagnitude.filter((cost) => cost < Infinity);
  return {
    bits: bitsOf(network),
    cells,
    onlyTables,
    // In a random order the mean span is a third of the variables.
    isBanded: onlyTables && binary + larger >= 3 * domainSizes.length &&
      span < (binary + larger) * domainSizes.length / 5,
    isRelaxable: (binary >= 9 * larger || !hasHardCosts) && levels.at(-1)! >= FINE_COST,
    isSatisfaction: levels.length <= 2,
    hasHardCosts,
    hasSoftCosts: levels.length > 0,
    softShare: softTables / Math.max(1, binary + larger),
    penalty: levels.findLast((cost, i) => cost >= 2 ** PENALTY_GAP * levels[i - 1]) ??
      (levels.length <= 2 || (hasHardCosts && levels.at(-1)! < FINE_COST * levels[0])
        ? levels[0]
        : undefined),
  };
}
