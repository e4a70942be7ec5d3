import { tupleCount } from "../model/table.ts";
import type { Task } from "../model/task.ts";
import { union } from "./elimination_tree.ts";
import type { Scope } from "./graph.ts";

/** In tuples visited: the price of a page fault for each cell, and of starting on a bucket. */
const FRESH_CELL_PRICE = 28;
const BUCKET_PRICE = 10_000;
/** Below this many cells, memory is too cheap to be worth another plan. */
const CHEAP_CELLS = 1 << 17;

/** The variable that most cells of the messages depend on, or -1 if there is none. */
export function heaviestVariable(separators: readonly Scope[], cells: ArrayLike<number>): number {
  const burdens = new Float64Array(separators.length);
  for (let x = 0; x < separators.length; x++) {
    const separator = separators[x];
    for (let i = 0; i < separator.length; i++) burdens[separator[i]] += cells[x];
  }
  let heaviest = 0;
  for (let x = 1; x < burdens.length; x++) if (burdens[x] >= burdens[heaviest]) heaviest = x;
  return burdens[heaviest] > 0 ? heaviest : -1;
}

/**
 * Variables to condition on, for as long as that saves more in fresh memory than it costs in repeated
 * work, within `maxCells` tuples. It judges by the elimination tree as it is without them.
 */
export function* savingCutset(
  sizes: readonly number[],
  tree: readonly Scope[],
  keepsMessages: boolean,
  maxCells: number,
): Task<Scope> {
  const count = sizes.length, separators = tree.slice(), cells = new Float64Array(count);
  const repeated = new Uint8Array(count).fill(Number(keepsMessages));
  for (let x = 0; x < count; x++) cells[x] = tupleCount(tree[x], sizes);
  let best: Scope = [], leastPrice = Infinity;
  for (let cutset = best, misses = 0; misses < 2;) {
    const repeats = tupleCount(cutset, sizes), alive = cells.slice();
    let tuples = 0, jobs = 0, peak = 0, kept = 0;
    for (let x = 0; x < count; x++) {
      const parent = tree[x].length > 0 ? tree[x][0] : x;
      // Messages of the same size are chained, so few are alive at once.
      alive[parent] = Math.min(alive[parent] + cells[x], 3 * Math.max(cells[parent], cells[x]));
      repeated[parent] |= repeated[x];
      peak = Math.max(peak, alive[x]);
      kept += keepsMessages ? cells[x] : cells[x] * (sizes[x] - 1) / 64;
      if (cutset.includes(x)) continue;
      tuples += cells[x] * sizes[x] * (repeated[x] ? repeats : 1);
      jobs += repeated[x] ? repeats : 1;
    }
    if (!(tuples <= maxCells)) break;
    const price = tuples + FRESH_CELL_PRICE * (peak + kept) + BUCKET_PRICE * jobs;
    if (price < leastPrice) [best, leastPrice, misses] = [cutset, price, 0];
    else misses++;
    const heaviest = peak + kept < CHEAP_CELLS ? -1 : heaviestVariable(separators, cells);
    if (heaviest < 0) break;
    cutset = union(cutset, [heaviest]);
    for (let x = 0; x < heaviest; x++) {
      if (!separators[x].includes(heaviest)) continue;
      separators[x] = separators[x].filter((y) => y !== heaviest);
      cells[x] /= sizes[heaviest];
      repeated[x] = 1;
    }
    yield 32 * count;
  }
  return best;
}
