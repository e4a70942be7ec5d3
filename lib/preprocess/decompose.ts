// Pairwise decomposition (Favier, de Givry, Legarra and Schiex, 2011): a table in which two
// variables never interact is the sum of one table without the first and one without the second.
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { type DenseTable, stridesOf } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { denseTable, isZero } from "./cells.ts";

/** Larger tables are left whole. */
const MAX_CELLS = 1 << 20;

/** Splits every dense table of three or more variables as far as it goes. */
export function* decompose(network: Network): Task<Network> {
  const { domainSizes: sizes } = network, pace = new Pace();
  const pending = network.functions.toReversed(), functions: CostFunction[] = [];
  for (let table = pending.pop(); table; table = pending.pop()) {
    let pieces: DenseTable[] | undefined;
    if (table.kind === "dense" && table.scope.length > 2 && table.costs.length <= MAX_CELLS) {
      const { scope, costs } = table, strides = stridesOf(scope, sizes);
      for (let j = scope.length - 1; j > 0 && !pieces; j--) {
        for (let i = j - 1; i >= 0 && !pieces; i--) {
          if (areSeparable(costs, strides[i], sizes[scope[i]], strides[j], sizes[scope[j]])) {
            pieces = split(table, i, j, sizes);
          }
          if (pace.due(costs.length)) yield pace.take();
        }
      }
    }
    if (pieces) pending.push(...pieces.filter(({ costs }) => !isZero(costs)));
    else functions.push(table);
  }
  return { ...network, functions };
}

/** Whether, for each tuple of the others, the matrix on two positions is a column plus a row. */
function areSeparable(
  costs: Float64Array,
  down: number,
  rows: number,
  across: number,
  columns: number,
): boolean {
  const height = down * rows, width = across * columns;
  for (let outer = 0; outer < costs.length; outer += height) {
    for (let middle = outer; middle < outer + down; middle += width) {
      for (let start = middle; start < middle + across; start++) {
        if (!isColumnPlusRow(costs, start, down, height, across, width)) return false;
      }
    }
  }
  return true;
}

function isColumnPlusRow(
  costs: Float64Array,
  start: number,
  down: number,
  height: number,
  across: number,
  width: number,
): boolean {
  // Any finite cell can serve as the pivot.
  let row = -1, column = 0;
  for (let a = start; a < start + height && row < 0; a += down) {
    for (let b = 0; b < width && row < 0; b += across) {
      if (costs[a + b] !== Infinity) row = a, column = b;
    }
  }
  for (let a = row + down; row >= 0 && a < start + height; a += down) {
    const shift = costs[a + column] - costs[row + column];
    for (let b = 0; b < width; b += across) {
      if (costs[a + b] !== costs[row + b] + shift) return false;
    }
  }
  return true;
}

/** Moves out of `costs` their least value along the position of this stride and domain size. */
function projectAlong(costs: Float64Array, stride: number, size: number): Float64Array {
  const minima = new Float64Array(costs.length / size), span = stride * size;
  for (let outer = 0, to = 0; outer < costs.length; outer += span) {
    for (let start = outer; start < outer + stride; start++) {
      takeLeast(costs, start, stride, start + span, minima, to++);
    }
  }
  return minima;
}

function takeLeast(
  costs: Float64Array,
  start: number,
  stride: number,
  end: number,
  minima: Float64Array,
  to: number,
): void {
  let least = start;
  for (let at = start + stride; at < end; at += stride) if (costs[at] < costs[least]) least = at;
  const cost = minima[to] = costs[least];
  if (cost > 0 && cost !== Infinity) {
    for (let at = start; at < end; at += stride) costs[at] -= cost;
  }
}

function split(table: DenseTable, i: number, j: number, sizes: readonly number[]): DenseTable[] {
  const { scope } = table, rest = table.costs.slice(), strides = stridesOf(scope, sizes);
  return [j, i].map((k) =>
    denseTable(scope.toSpliced(k, 1), projectAlong(rest, strides[k], sizes[scope[k]]))
  );
}
