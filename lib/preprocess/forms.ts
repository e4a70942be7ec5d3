// Which form a table of three or more variables takes: the engine scans a dense one over the product
// of the live domains, and a sparse one over its live tuples.
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import {
  denseCosts,
  type DenseTable,
  isSameTable,
  orderedTable,
  type Table,
  tableLike,
  tupleCount,
} from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { denseTable } from "./cells.ts";

/** Tables up to this size are always dense, clauses apart. */
const SMALL = 1 << 9;
/** Up to this size a table is dense if its listed tuples cost more than its default. */
const MEDIUM = 1 << 14;

/** Gives each table the form in which it is propagated best. */
export function* chooseForms(network: Network): Task<Network> {
  const { domainSizes: sizes } = network, pace = new Pace(), functions: CostFunction[] = [];
  const done = new Map<Float64Array, [Table, Table]>();
  for (const table of network.functions) {
    if (table.kind === "global" || table.scope.length < 3) {
      functions.push(table);
      continue;
    }
    const twin = done.get(table.costs);
    const chosen = twin && isSameTable(twin[0], table, sizes)
      ? tableLike(twin[1], table.scope)
      : bestForm(table, sizes);
    if (chosen !== table && !twin) done.set(table.costs, [table, chosen]);
    functions.push(chosen);
    if (pace.due(64 + table.costs.length + chosen.costs.length)) yield pace.take();
  }
  return { ...network, functions };
}

function bestForm(table: Table, sizes: readonly number[]): Table {
  const { scope, costs } = table, cells = tupleCount(scope, sizes);
  if (table.kind === "dense") {
    let allowed = 0, positive = 0;
    for (let cell = 0; cell < cells; cell++) {
      if (costs[cell] !== Infinity) allowed++;
      if (costs[cell] > 0 && ++positive > 1 && cells <= SMALL) return table;
    }
    if (positive === 1 && scope.every((x) => sizes[x] === 2)) return listed(table, 0, sizes);
    return cells > SMALL && 2 * allowed * scope.length < cells
      ? listed(table, Infinity, sizes)
      : table;
  }
  if (costs.length === 1 && table.defaultCost === 0 && scope.every((x) => sizes[x] === 2)) {
    return table;
  }
  const expand = cells <= SMALL || cells <= 2 * costs.length * scope.length ||
    (cells <= MEDIUM && costs.some((cost) => cost > table.defaultCost));
  return expand ? denseTable(scope, denseCosts(table, sizes)) : table;
}

/** A dense table as a sparse one. */
export function listed(
  { scope, costs }: DenseTable,
  defaultCost: number,
  sizes: readonly number[],
): Table {
  const arity = scope.length;
  let count = 0;
  for (let cell = 0; cell < costs.length; cell++) if (costs[cell] !== defaultCost) count++;
  const tuples = new Int32Array(count * arity), kept = new Float64Array(count);
  for (let cell = 0, t = 0; t < count; cell++) {
    if (costs[cell] === defaultCost) continue;
    for (let i = arity - 1, rest = cell; i >= 0; i--) {
      tuples[t * arity + i] = rest % sizes[scope[i]];
      rest = Math.floor(rest / sizes[scope[i]]);
    }
    kept[t++] = costs[cell];
  }
  return orderedTable(scope, defaultCost, tuples, kept);
}
