import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { denseCosts, stridesOf, type Table, tupleCount } from "../model/table.ts";
import type { Task } from "../model/task.ts";
import { sortShort } from "./elimination_tree.ts";
import type { Factor } from "./factor.ts";
import { ranksOf } from "./graph.ts";
import { SATURATED, type Workspace } from "./workspace.ts";

export function isTable(costFunction: CostFunction): costFunction is Table {
  return costFunction.kind === "dense" || costFunction.kind === "sparse";
}

/** Tables as factors over the places of an elimination order, laid out from a given cell on. */
export class Layout {
  /** For each variable, its place in the order. */
  readonly ranks: Int32Array;
  /** For each place, the size of its variable's domain. */
  readonly sizes: number[] = [];
  /** One for each table. */
  readonly factors: Factor[] = [];
  /** The first cell after the tables. */
  readonly end: number;
  readonly #distinct: { table: Table; start: number }[] = [];

  constructor(
    readonly domainSizes: Network["domainSizes"],
    tables: readonly Table[],
    readonly order: ArrayLike<number>,
    start: number,
  ) {
    this.ranks = ranksOf(order);
    for (let x = 0; x < order.length; x++) this.sizes.push(domainSizes[order[x]]);
    const shared = new Map<Float64Array, number>();
    for (let f = 0; f < tables.length; f++) {
      const table = tables[f], shareable = table.kind === "dense" && table.costs.length > 32;
      const known = shareable ? shared.get(table.costs) : undefined;
      this.factors.push(this.#factorOf(table, known ?? start));
      if (known !== undefined) continue;
      if (shareable) shared.set(table.costs, start);
      this.#distinct.push({ table, start });
      start += tupleCount(table.scope, domainSizes);
    }
    this.end = 8 * Math.ceil(start / 8);
  }

  /** Copies the costs in. */
  *load({ cells, costs: narrow, pace }: Workspace): Task<void> {
    for (let f = 0; f < this.#distinct.length; f++) {
      const { table, start } = this.#distinct[f], costs = denseCosts(table, this.domainSizes);
      if (narrow === cells) cells.set(costs, start);
      else for (let t = 0; t < costs.length; t++) narrow[start + t] = Math.min(costs[t], SATURATED);
      if (pace.due(32 + costs.length)) yield pace.take();
    }
  }

  /** From values by place to values by variable. */
  byVariable(values: Int32Array): Int32Array {
    return this.ranks.map((place) => values[place]);
  }

  #factorOf(table: Table, start: number): Factor {
    const { domainSizes, order } = this, strides = stridesOf(table.scope, domainSizes);
    const scope: number[] = [];
    for (let i = 0; i < table.scope.length; i++) {
      if (domainSizes[table.scope[i]] > 1) scope.push(this.ranks[table.scope[i]]);
    }
    sortShort(scope);
    return { scope, strides: scope.map((x) => strides[table.scope.indexOf(order[x])]), start };
  }
}

/** The largest cost of a table that is not infinite, or 0. */
export function largestFiniteCost(table: Table): number {
  const { costs } = table;
  let largest = table.kind === "sparse" && table.defaultCost < Infinity ? table.defaultCost : 0;
  for (let t = 0; t < costs.length; t++) {
    if (costs[t] > largest && costs[t] < Infinity) largest = costs[t];
  }
  return largest;
}
