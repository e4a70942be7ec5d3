import { functionCost } from "../model/globals/global.ts";
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { type DenseTable, type SparseTable, type Table, tupleCount } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { Marks, type Terrain, ticksToEvaluate } from "./terrain.ts";

/** What is left of a network when all but a few variables keep their values. */
export interface Subnetwork {
  /** The free variables come first, in the order given. Any others are pinned by a unary table. */
  readonly network: Network;
  /** The assignment that it was cut from, on its own variables. */
  readonly values: Int32Array;
  /** What that costs in it. The functions that were left out cost the same in any case. */
  readonly cost: number;
}

/** A global function with no more free tuples than this becomes a table. */
export const MAX_TABULATED = 64;

/** Cuts subnetworks, each at a price that depends on its own functions only. */
export class Cutter {
  /** The place of each variable in the subnetwork being cut, or -1. */
  private readonly places: Int32Array;
  private readonly taken: Marks;
  private readonly sizes: readonly number[];
  private freeCount = 0;

  constructor(private readonly terrain: Terrain) {
    this.places = new Int32Array(terrain.count).fill(-1);
    this.taken = new Marks(terrain.network.functions.length);
    this.sizes = terrain.network.domainSizes;
  }

  /** Its `top` is that of the whole network. `values` is as it was at each pause. */
  *cut(free: readonly number[], values: Int32Array): Task<Subnetwork> {
    const { places, sizes, taken, terrain } = this, pace = new Pace();
    const variables = free.slice(), functions: CostFunction[] = [];
    const unary = free.map((x) => new Float64Array(sizes[x]));
    free.forEach((x, place) => places[x] = place);
    this.freeCount = free.length;
    taken.clear();
    let cost = 0;
    for (const x of free) {
      for (const index of terrain.functionsOf[x]) {
        if (!taken.add(index)) continue;
        const f = terrain.network.functions[index], open = f.scope.filter((y) => this.isFree(y));
        cost += functionCost(f, sizes, values);
        if (open.length === 1) this.addColumn(unary[places[x]], f, x, values);
        else if (f.kind === "global" && tupleCount(open, sizes) <= MAX_TABULATED) {
          functions.push(this.tabulate(f, open, values));
        } else if (open.length === f.scope.length) {
          functions.push({ ...f, scope: this.placed(open) });
        } else if (f.kind === "sparse") functions.push(this.select(f, open, values));
        else if (f.kind === "dense") {
          functions.push(this.tabulate(f, open, values));
        } else {
          for (const y of f.scope) if (places[y] < 0) places[y] = variables.push(y) - 1;
          functions.push({ ...f, scope: this.placed(f.scope) });
        }
        const tuples = Math.min(
          tupleCount(open, sizes),
          open.length > 1 ? MAX_TABULATED : Infinity,
        );
        const cells = open.length > 1 && f.kind !== "global"
          ? f.costs.length
          : tuples * (f.kind === "global" ? ticksToEvaluate(f) / 2 : f.scope.length);
        if (pace.due(128 + 2 * cells)) yield pace.take();
      }
    }
    variables.forEach((x, place) => {
      const costs = unary[place] ?? new Float64Array(sizes[x]).fill(Infinity);
      if (place >= free.length) costs[values[x]] = 0;
      functions.push({ kind: "dense", scope: [place], costs });
      places[x] = -1;
    });
    yield pace.take();
    const domainSizes = variables.map((x) => sizes[x]);
    return {
      network: { domainSizes, functions, constant: 0, top: terrain.network.top },
      values: Int32Array.from(variables, (x) => values[x]),
      cost,
    };
  }

  private isFree(x: number): boolean {
    return this.places[x] >= 0 && this.places[x] < this.freeCount;
  }

  private placed(scope: readonly number[]): number[] {
    return scope.map((x) => this.places[x]);
  }

  private addColumn(sums: Float64Array, f: CostFunction, x: number, values: Int32Array): void {
    const own = values[x], { top } = this.terrain.network;
    for (let a = 0; a < sums.length; a++) {
      values[x] = a;
      const sum = sums[a] + functionCost(f, this.sizes, values);
      sums[a] = sum < top ? sum : Infinity;
    }
    values[x] = own;
  }

  private tabulate(f: CostFunction, open: readonly number[], values: Int32Array): DenseTable {
    const { sizes } = this, costs = new Float64Array(tupleCount(open, sizes));
    const own = open.map((x) => values[x]), { top } = this.terrain.network;
    for (const x of open) values[x] = 0;
    for (let cell = 0; cell < costs.length; cell++) {
      const cost = functionCost(f, sizes, values);
      costs[cell] = cost < top ? cost : Infinity;
      for (let i = open.length - 1; i >= 0 && ++values[open[i]] === sizes[open[i]]; i--) {
        values[open[i]] = 0;
      }
    }
    open.forEach((x, i) => values[x] = own[i]);
    return { kind: "dense", scope: this.placed(open), costs };
  }

  /** The tuples that agree with the fixed variables, which stay in order. */
  private select(table: SparseTable, open: readonly number[], values: Int32Array): Table {
    const { scope, defaultCost } = table, arity = scope.length;
    const tuples: number[] = [], costs: number[] = [];
    for (let t = 0; t < table.costs.length; t++) {
      let i = 0;
      while (
        i < arity && (this.isFree(scope[i]) || table.tuples[t * arity + i] === values[scope[i]])
      ) i++;
      if (i < arity) continue;
      for (i = 0; i < arity; i++) {
        if (this.isFree(scope[i])) tuples.push(table.tuples[t * arity + i]);
      }
      costs.push(table.costs[t]);
    }
    if (costs.length === 0) {
      const [x] = open, constant = new Float64Array(this.sizes[x]).fill(defaultCost);
      return { kind: "dense", scope: [this.places[x]], costs: constant };
    }
    return {
      kind: "sparse",
      scope: this.placed(open),
      defaultCost,
      tuples: Int32Array.from(tuples),
      costs: Float64Array.from(costs),
    };
  }
}
