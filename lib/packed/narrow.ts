// From a packed root back to exact costs. The kernels only suggest the moves: whatever they are, each
// is taken from a table and given to a variable, so every assignment keeps its true cost.
import type { Network } from "../model/network.ts";
import { denseCosts, type DenseTable, stridesOf, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import type { Reduction } from "../preprocess/reduction.ts";

/**
 * Fills `amounts` with the whole costs to move to some values of `x` from the function at `index`,
 * whose variables with a choice are `free`. All the functions on one pair are moved as one.
 */
export type Moves = (
  index: number,
  free: readonly number[],
  x: number,
  values: readonly number[],
  amounts: Float64Array,
) => void;

/** While the moves add up to less than this, every sum is exact. */
const EXACT_RANGE = 2 ** 51;

/** Keeps only the given values of a network of tables, and the variables that have several. */
export function* narrow(
  network: Network,
  domains: readonly (readonly number[])[],
  moves: Moves,
): Task<Reduction | undefined> {
  const { domainSizes: sizes, top } = network, pace = new Pace();
  const kept = Int32Array.from(sizes.keys()).filter((x) => domains[x].length > 1);
  const places = new Int32Array(sizes.length);
  kept.forEach((x, place) => places[x] = place);
  const unaries = domains.map((values) => new Float64Array(values.length));
  const pairs = new Map<number, Float64Array>(), tables: [number[], Float64Array][] = [];
  const amounts = new Float64Array(Math.max(0, ...sizes));
  let moved = 0;
  for (let index = 0; index < network.functions.length; index++) {
    const table = network.functions[index] as Table;
    const free = table.scope.filter((x) => domains[x].length > 1).sort((x, y) => x - y);
    const pair = free.length === 2 ? free[0] * sizes.length + free[1] : -1;
    let costs = free.length < 2 ? unaries[free[0] ?? table.scope[0]] : pairs.get(pair);
    if (!costs) {
      costs = new Float64Array(free.reduce((cells, x) => cells * domains[x].length, 1));
      tables.push([free, costs]);
      if (pair >= 0) pairs.set(pair, costs);
      let stride = costs.length;
      for (const x of free) {
        moves(index, free, x, domains[x], amounts);
        moved += move(costs, stride /= domains[x].length, amounts, unaries[x]);
      }
    }
    addLiveCells(costs, table, sizes, domains, free);
    if (pace.due(128 + 4 * costs.length)) yield pace.take();
  }
  if (moved >= EXACT_RANGE) return;

  unaries.forEach((costs, x) => tables.push([costs.length > 1 ? [x] : [], costs]));
  let constant = network.constant;
  for (const [, costs] of tables) constant += takeLeast(costs);
  if (constant < network.constant) return;
  const functions: DenseTable[] = [];
  for (const [free, costs] of tables) {
    if (!forbidFrom(costs, top - constant) || constant >= top) continue;
    functions.push({ kind: "dense", scope: free.map((x) => places[x]), costs });
  }
  const values = Array.from(kept, (x) => domains[x]),
    domainSizes = values.map(({ length }) => length);
  return {
    network: { domainSizes, functions, constant: constant < top ? constant : Infinity, top },
    kept,
    values,
    restore: (choices) =>
      places.map((place, x) => domains[x][domains[x].length > 1 ? choices[place] : 0]),
  };
}

/** Moves costs from a table to the variable that has this stride in it. Gives their absolute sum. */
function move(
  costs: Float64Array,
  stride: number,
  amounts: Float64Array,
  unary: Float64Array,
): number {
  let sum = 0;
  for (let k = 0; k < unary.length; k++) {
    unary[k] += amounts[k];
    sum += Math.abs(amounts[k]);
  }
  for (let cell = 0; cell < costs.length;) {
    for (let k = 0; k < unary.length; k++) {
      for (let i = 0; i < stride; i++) costs[cell++] -= amounts[k];
    }
  }
  return sum;
}

/** Adds a table to one on the live values of its `free` variables. */
function addLiveCells(
  sum: Float64Array,
  table: Table,
  sizes: readonly number[],
  domains: readonly (readonly number[])[],
  free: readonly number[],
): void {
  const { scope } = table, costs = denseCosts(table, sizes), strides = stridesOf(scope, sizes);
  let start = 0, cell = 0;
  for (let i = 0; i < scope.length; i++) {
    if (domains[scope[i]].length === 1) start += strides[i] * domains[scope[i]][0];
  }
  if (free.length === 0) return void (sum[0] += costs[start]);
  const add = (depth: number, from: number): void => {
    const values = domains[free[depth]], stride = strides[scope.indexOf(free[depth])];
    for (let k = 0; k < values.length; k++) {
      if (depth === free.length - 1) sum[cell++] += costs[from + stride * values[k]];
      else add(depth + 1, from + stride * values[k]);
    }
  };
  add(0, start);
}

function takeLeast(costs: Float64Array): number {
  let least = Infinity;
  for (let cell = 0; cell < costs.length; cell++) if (costs[cell] < least) least = costs[cell];
  if (least < Infinity) { for (let cell = 0; cell < costs.length; cell++) costs[cell] -= least; }
  return least;
}

/** Gives whether any cost is positive. */
function forbidFrom(costs: Float64Array, gap: number): boolean {
  let any = false;
  for (let cell = 0; cell < costs.length; cell++) {
    if (costs[cell] >= gap) costs[cell] = Infinity;
    any ||= costs[cell] > 0;
  }
  return any;
}
