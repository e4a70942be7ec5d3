// Index maps between dense tables. Restricting, permuting, substituting, adding and projecting are
// all one loop over such a map.
import { denseCosts, stridesOf, type Table } from "../model/table.ts";

export { denseTable } from "../model/table.ts";

/**
 * For each tuple t, the last place changing fastest, the sum of `base` and each `offsets[i][t[i]]`.
 */
export function cellMap(offsets: readonly ArrayLike<number>[], base = 0): Int32Array {
  const map = new Int32Array(offsets.reduce((cells, list) => cells * list.length, 1));
  map[0] = base;
  let count = 1;
  for (const list of offsets) {
    for (let p = count - 1, to = count *= list.length; p >= 0; p--) {
      const start = map[p];
      for (let k = list.length - 1; k >= 0; k--) map[--to] = start + list[k];
    }
  }
  return map;
}

/** 0, `step`, 2 * `step`, and so on. */
export function multiples(count: number, step: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < count; i++) list.push(i * step);
  return list;
}

/** For each cell of a table on `scope`, the cell of a table on its subset `part` that agrees with it. */
export function partMap(
  scope: readonly number[],
  part: readonly number[],
  sizes: readonly number[],
): Int32Array {
  const strides = stridesOf(part, sizes);
  return cellMap(scope.map((x) => multiples(sizes[x], strides[part.indexOf(x)] ?? 0)));
}

/** Small arrays are cut from blocks of this many cells, since a buffer each is slow. */
const BLOCK = 1 << 13;

/** Gives zeroed arrays of a type. */
export function allocator<Cells extends Float64Array | Int32Array>(
  type: new (length: number) => Cells,
): (length: number) => Cells {
  let block = new type(0), used = 0;
  return (length) => {
    if (length > BLOCK / 8) return new type(length);
    if (used + length > block.length) [block, used] = [new type(BLOCK), 0];
    return block.subarray(used, used += length) as Cells;
  };
}

/** `scope.map`, but that gives arrays of two kinds, and all code that reads them is compiled twice. */
export function renamedScope(scope: readonly number[], renamed: ArrayLike<number>): number[] {
  const copy = scope.slice();
  for (let i = 0; i < copy.length; i++) copy[i] = renamed[copy[i]];
  return copy;
}

/** Adds `part` to the costs of a table on a scope that holds its own. */
export function addInto(
  costs: Float64Array,
  scope: readonly number[],
  part: Table,
  sizes: readonly number[],
): void {
  const own = denseCosts(part, sizes), map = partMap(scope, part.scope, sizes);
  for (let cell = 0; cell < costs.length; cell++) costs[cell] += own[map[cell]];
}

/** Moves out of `costs` their least value for each of `count` groups of cells, and returns those. */
export function projectOut(costs: Float64Array, groups: Int32Array, count: number): Float64Array {
  const minima = new Float64Array(count).fill(Infinity);
  for (let cell = 0; cell < costs.length; cell++) {
    if (costs[cell] < minima[groups[cell]]) minima[groups[cell]] = costs[cell];
  }
  for (let cell = 0; cell < costs.length; cell++) {
    if (costs[cell] !== Infinity) costs[cell] -= minima[groups[cell]];
  }
  return minima;
}

/** Forbids, in place, the costs that reach `top`. */
export function cap(costs: Float64Array, top: number): Float64Array {
  for (let cell = 0; cell < costs.length; cell++) if (costs[cell] >= top) costs[cell] = Infinity;
  return costs;
}

export function isZero(costs: Float64Array): boolean {
  for (let cell = 0; cell < costs.length; cell++) if (costs[cell] !== 0) return false;
  return true;
}
