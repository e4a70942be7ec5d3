/** What the two forms of table have in common. */
export interface TableBase {
  /** Distinct variables, by index. */
  readonly scope: readonly number[];
  /** Integers or `Infinity`. Functions that share a table hold the same array. */
  readonly costs: Float64Array;
  /**
   * The exact value of each cost beyond 2^53, by index in `costs`, where the nearest double stands
   * in for it. The index -1 is the default cost.
   */
  readonly oversized?: ReadonlyMap<number, bigint>;
  /** The name given by the user. */
  readonly name?: string;
}

/** One cost for each tuple, the last variable of the scope changing fastest. */
export interface DenseTable extends TableBase {
  /** Tells the forms apart. */
  readonly kind: "dense";
}

/** Listed tuples and a default cost. A clause is the case of one tuple and a default of 0. */
export interface SparseTable extends TableBase {
  /** Tells the forms apart. */
  readonly kind: "sparse";
  /** `costs.length` distinct tuples, one after another, in lexicographic order. */
  readonly tuples: Int32Array;
  /** The cost of every tuple that is not listed. */
  readonly defaultCost: number;
}

/** A cost function given by its values. */
export type Table = DenseTable | SparseTable;

/** Tables that are made here and by `orderedTable` have two shapes, which keeps their readers fast. */
export function denseTable(
  scope: readonly number[],
  costs: Float64Array,
  oversized?: Table["oversized"],
  name?: string,
): DenseTable {
  return { kind: "dense", scope, costs, oversized, name };
}

/** A sparse table of tuples that are distinct and in order. */
export function orderedTable(
  scope: readonly number[],
  defaultCost: number,
  tuples: Int32Array,
  costs: Float64Array,
  oversized?: Table["oversized"],
  name?: string,
): SparseTable {
  return { kind: "sparse", scope, costs, oversized, tuples, defaultCost, name };
}

/** The same costs over another scope. */
export function tableLike(table: Table, scope: readonly number[], name?: string): Table {
  return table.kind === "dense"
    ? denseTable(scope, table.costs, table.oversized, name)
    : orderedTable(scope, table.defaultCost, table.tuples, table.costs, table.oversized, name);
}

/** The number of tuples over `scope`; inexact only when it is far too large to allocate. */
export function tupleCount(scope: readonly number[], domainSizes: ArrayLike<number>): number {
  let count = 1;
  for (let i = 0; i < scope.length; i++) count *= domainSizes[scope[i]];
  return count;
}

/** For each variable of `scope`, the distance in a dense table between consecutive values. */
export function stridesOf(scope: readonly number[], domainSizes: ArrayLike<number>): number[] {
  const strides = scope.slice();
  for (let i = scope.length - 1, stride = 1; i >= 0; i--) {
    strides[i] = stride;
    stride *= domainSizes[scope[i]];
  }
  return strides;
}

/** Where the cost of an assignment stands in `table.costs`, or -1 for the default cost. */
export function indexOfTuple(
  table: Table,
  domainSizes: ArrayLike<number>,
  assignment: ArrayLike<number>,
): number {
  const { scope } = table, arity = scope.length;
  if (table.kind === "dense") {
    let index = 0;
    for (let i = 0; i < arity; i++) index = index * domainSizes[scope[i]] + assignment[scope[i]];
    return index;
  }
  let low = 0, high = table.costs.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    let order = 0;
    for (let i = 0; i < arity && order === 0; i++) {
      order = table.tuples[middle * arity + i] - assignment[scope[i]];
    }
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** The cost at an index given by `indexOfTuple`. */
export function costAt(table: Table, index: number): number {
  return index >= 0 ? table.costs[index] : (table as SparseTable).defaultCost;
}

/**
 * Builds a sparse table from tuples in any order. Of a repeated tuple the last cost counts.
 * The arrays are kept, not copied, when they are in order already.
 */
export function sparseTable(
  scope: readonly number[],
  defaultCost: number,
  tuples: Int32Array,
  costs: Float64Array,
  oversized?: ReadonlyMap<number, bigint>,
): SparseTable {
  const arity = scope.length, count = costs.length;
  const compare = (s: number, t: number): number => {
    for (let i = 0; i < arity; i++) {
      const order = tuples[s * arity + i] - tuples[t * arity + i];
      if (order !== 0) return order;
    }
    return 0;
  };
  let ordered = 1;
  while (ordered < count && compare(ordered - 1, ordered) < 0) ordered++;
  if (ordered >= count) return orderedTable(scope, defaultCost, tuples, costs, oversized);

  const kept = Array.from(costs.keys())
    .sort((s, t) => compare(s, t) || t - s)
    .filter((t, k, order) => k === 0 || compare(order[k - 1], t) !== 0);
  const sortedTuples = new Int32Array(kept.length * arity);
  const sortedOversized = oversized && new Map([...oversized].filter(([index]) => index < 0));
  kept.forEach((t, k) => {
    for (let i = 0; i < arity; i++) sortedTuples[k * arity + i] = tuples[t * arity + i];
    if (oversized?.has(t)) sortedOversized!.set(k, oversized.get(t)!);
  });
  const sortedCosts = Float64Array.from(kept, (t) => costs[t]);
  return sparseTable(scope, defaultCost, sortedTuples, sortedCosts, sortedOversized);
}

/** A sparse binary table of more cells than this, plus a few for each tuple, is never expanded. */
const MAX_EXPANDED = 1 << 22;

/** Whether a table is binary and has a dense form of reasonable size. */
export function isMatrix(table: Table, domainSizes: ArrayLike<number>): boolean {
  return table.scope.length === 2 &&
    tupleCount(table.scope, domainSizes) <= MAX_EXPANDED + 8 * table.costs.length;
}

/** Whether two tables that hold the same `costs` array are one table on different scopes. */
export function isSameTable(first: Table, second: Table, domainSizes: ArrayLike<number>): boolean {
  if (first.scope.length !== second.scope.length) return false;
  if (first.scope.some((x, i) => domainSizes[x] !== domainSizes[second.scope[i]])) return false;
  if (first.kind === "dense" || second.kind === "dense") return first.kind === second.kind;
  return first.tuples === second.tuples && first.defaultCost === second.defaultCost;
}

/** The costs of a table in dense form. The caller checks that they fit in memory. */
export function denseCosts(table: Table, domainSizes: ArrayLike<number>): Float64Array {
  if (table.kind === "dense") return table.costs;
  const { scope, tuples, costs } = table, arity = scope.length;
  const dense = new Float64Array(tupleCount(scope, domainSizes)).fill(table.defaultCost);
  for (let t = 0; t < costs.length; t++) {
    let index = 0;
    for (let i = 0; i < arity; i++) index = index * domainSizes[scope[i]] + tuples[t * arity + i];
    dense[index] = costs[t];
  }
  return dense;
}
