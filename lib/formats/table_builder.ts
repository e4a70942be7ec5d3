import type { Place } from "../model/errors.ts";
import { limitError, LIMITS, type MemoryBudget } from "../model/limits.ts";
import {
  type DenseTable,
  denseTable,
  orderedTable,
  type SparseTable,
  sparseTable,
  type Table,
  tableLike,
  tupleCount,
} from "../model/table.ts";
import type { Task } from "../model/task.ts";
import { BATCH, sortTuples } from "./sort_tuples.ts";
import { isOversized } from "./scanner.ts";
import { Slab } from "./slab.ts";

/** What a function's objects take, apart from its costs and tuples. */
export const FUNCTION_BYTES = 256;

/** A list of tuples is stored dense when it has at least one cell in so many. */
const DENSE_RATIO = 4;

type Oversized = Map<number, bigint> | undefined;

/** Collects the costs, and perhaps the tuples, of one table after another. */
export class TableBuilder {
  readonly costs: Slab<Float64Array>;
  readonly tuples: Slab<Int32Array>;
  readonly #cells: Slab<Float64Array>;
  #oversized: Oversized;
  #defaultCost = 0;

  constructor(
    readonly domainSizes: readonly number[],
    private readonly budget: MemoryBudget,
    private readonly place?: Place,
  ) {
    this.costs = new Slab(Float64Array, budget, place);
    this.tuples = new Slab(Int32Array, budget, place);
    this.#cells = new Slab(Float64Array, budget, place);
  }

  /** Adds the next cost. `exact` is looked at only if the cost is oversized. */
  addCost(cost: number, exact: bigint): void {
    if (isOversized(cost)) this.keepExact(this.costs.length, exact);
    this.costs.push(cost);
  }

  setDefault(cost: number, exact: bigint): void {
    if (isOversized(cost)) this.keepExact(-1, exact);
    this.#defaultCost = cost;
  }

  keepExact(index: number, exact: bigint): void {
    this.budget.spend(64, this.place);
    const kept = this.#oversized ??= new Map();
    if (kept.size >= LIMITS["oversized costs in a table"]) {
      throw limitError(
        "oversized costs in a table",
        this.place && { file: this.place.file, line: this.place.line },
      );
    }
    kept.set(index, exact);
  }

  /** Ends a table that has a cost for every tuple. */
  dense(scope: readonly number[], name?: string): DenseTable {
    return denseTable(scope, this.costs.cut(), this.#close(), name);
  }

  /** Ends a table whose tuples are distinct and in order, such as a clause. */
  sparse(scope: readonly number[], name?: string): SparseTable {
    const defaultCost = this.#defaultCost;
    return orderedTable(
      scope,
      defaultCost,
      this.tuples.cut(),
      this.costs.cut(),
      this.#close(),
      name,
    );
  }

  /** Ends a table of tuples in any order, in the form that suits it. The last of a repeat counts. */
  *listed(scope: readonly number[], name?: string): Task<Table> {
    const count = this.costs.length, cells = tupleCount(scope, this.domainSizes);
    const full = cells <= Math.min(DENSE_RATIO * count, LIMITS["cells in a table"]);
    if (scope.length === 0) return this.#constant(name);
    if (full && !this.#oversized) {
      const target = this.#cells;
      target.reserve(cells);
      target.end += cells;
      const costs = target.cut().fill(this.#defaultCost);
      for (let from = 0; from < count; from += BATCH) {
        if (from > 0) yield BATCH;
        this.#scatter(scope, costs, from, Math.min(count, from + BATCH));
      }
      this.discard();
      return denseTable(scope, costs, undefined, name);
    }
    let table = this.sparse(scope, name);
    if (count < 2) return table;
    if (count > BATCH) table = yield* sortTuples(table, this.domainSizes);
    else table = sparseTable(scope, table.defaultCost, table.tuples, table.costs, table.oversized);
    return tableLike(table, scope, name);
  }

  /** Drops what was collected. It counts as a function, since a shared table takes its place. */
  discard(): void {
    this.costs.discard();
    this.tuples.discard();
    this.#close();
  }

  #constant(name?: string): DenseTable {
    const last = this.costs.length - 1, exact = this.#oversized?.get(last) ?? 0n;
    const cost = last < 0 ? this.#defaultCost : this.costs.block[this.costs.end - 1];
    this.discard();
    this.addCost(cost, exact);
    return this.dense([], name);
  }

  #scatter(scope: readonly number[], cells: Float64Array, from: number, to: number): void {
    const { domainSizes, costs, tuples } = this, arity = scope.length, values = tuples.block;
    for (let t = from, at = tuples.start + from * arity; t < to; t++) {
      let index = 0;
      for (let i = 0; i < arity; i++) index = index * domainSizes[scope[i]] + values[at++];
      cells[index] = costs.block[costs.start + t];
    }
  }

  #close(): Oversized {
    const oversized = this.#oversized;
    this.budget.spend(FUNCTION_BYTES, this.place);
    this.#oversized = undefined;
    this.#defaultCost = 0;
    return oversized;
  }
}
