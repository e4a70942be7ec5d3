import { functionCost } from "../model/globals/global.ts";
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { Pace, type Task } from "../model/task.ts";

/** A complete assignment, which is never changed. Its cost is `Infinity` if it is forbidden. */
export interface Point {
  readonly values: Int32Array;
  readonly cost: number;
}

/** About the ticks that `functionCost` takes. */
export function ticksToEvaluate(f: CostFunction): number {
  const arity = f.scope.length;
  if (f.kind !== "global") return 8 * arity;
  if (f.family === "automaton") return arity * (48 + 2 * Math.min(f.targets.length, 256));
  if (f.family === "grammar") return 256 + Math.ceil(arity ** 3 * f.rules.length / 16);
  return 64 + 8 * arity + f.costs.length;
}

/** A network, indexed so that the surroundings of a variable are found without a scan. */
export class Terrain {
  readonly count: number;
  /** For each variable, the indexes of its functions. */
  readonly functionsOf: number[][];
  /** The ticks that `costOf` takes. */
  evaluationTicks = 0;

  static *of(network: Network): Task<Terrain> {
    const terrain = new Terrain(network), pace = new Pace();
    for (let f = 0; f < network.functions.length; f++) {
      const { scope } = network.functions[f];
      for (const x of scope) terrain.functionsOf[x].push(f);
      terrain.evaluationTicks += ticksToEvaluate(network.functions[f]);
      if (pace.due(16 * scope.length)) yield pace.take();
    }
    return terrain;
  }

  private constructor(readonly network: Network) {
    this.count = network.domainSizes.length;
    this.functionsOf = network.domainSizes.map(() => []);
  }

  /** Exact for anything that could be a solution. A larger total counts as forbidden. */
  costOf(values: Int32Array): number {
    const { functions, domainSizes, constant } = this.network;
    let cost = constant;
    for (let f = 0; f < functions.length; f++) {
      cost += functionCost(functions[f], domainSizes, values);
    }
    return cost < 2 ** 53 ? cost : Infinity;
  }

  pointAt(values: Int32Array): Point {
    return { values, cost: this.costOf(values) };
  }

  /** The value that `choose` picks for each variable, given the size of its domain. */
  assignment(choose: (size: number) => number): Int32Array {
    return Int32Array.from(this.network.domainSizes, (size) => choose(size));
  }
}

/** A set of small integers that is emptied in constant time. */
export class Marks {
  readonly #stamps: Float64Array;
  #stamp = 1;

  constructor(count: number) {
    this.#stamps = new Float64Array(count);
  }

  has(item: number): boolean {
    return this.#stamps[item] === this.#stamp;
  }

  /** Gives false if the item was there already. */
  add(item: number): boolean {
    if (this.#stamps[item] === this.#stamp) return false;
    this.#stamps[item] = this.#stamp;
    return true;
  }

  clear(): void {
    this.#stamp++;
  }
}
