// Whether packed search can take a network, and the room that it needs. The sizes follow the records
// of lib/kernels/packed/records.as.
import type { Network } from "../model/network.ts";
import { tupleCount } from "../model/table.ts";

/** More deltas than this on one tuple could overflow 32 bits. */
const MAX_ARITY = 8;
/** Every node scans every table, so large ones would make it too slow, and unable to pause. */
const MAX_CELLS = 1 << 22, MAX_VARIABLES = 1 << 13;
/** A level is a copy of the whole state, which is too dear where the deepest path would take more. */
const MAX_STACK = 1 << 26;
/** Domains with more values than this are halved. */
export const MAX_ENUMERATED = 8;

export interface Plan {
  /** For each variable: how many earlier and later ones share a table with it, and its larger tables. */
  readonly earlier: Int32Array;
  readonly later: Int32Array;
  readonly links: Int32Array;
  /** The costs in all tables. */
  readonly cells: number;
  /** If false, there is room to tighten the root but not to dive. */
  readonly isSearchable: boolean;
  /** The address of each region, and the end of the last. */
  readonly frame: number;
  readonly tables: number;
  readonly stack: number;
  readonly bytes: number;
}

/** After the kernels' own books come a table's scope, its costs, and then the regions. */
export const SCOPE = 256, STAGING = 512;

/** Gives `undefined` for a network that packed search cannot take in that much memory. */
export function planPacking(network: Network, memoryBytes: number): Plan | undefined {
  const { domainSizes: sizes, functions } = network, count = sizes.length;
  if (count > MAX_VARIABLES) return;
  const width = (x: number): number => 16 * Math.ceil(sizes[x] / 4);
  const neighbours = sizes.map(() => new Set<number>()), links = new Int32Array(count);
  let allCells = 0, largest = 0, frameBytes = 64 + 4 * count, tableBytes = 64 + 4 * count;
  for (const { kind, scope } of functions) {
    const cells = tupleCount(scope, sizes);
    if (kind === "global" || scope.length > MAX_ARITY || (allCells += cells) > MAX_CELLS) return;
    largest = Math.max(largest, cells);
    if (scope.length === 1) continue;
    let widest = 0;
    for (const x of scope) {
      for (const y of scope) if (x !== y) neighbours[x].add(y);
      tableBytes += cells / sizes[x] * width(x);
      frameBytes += 24 + width(x);
      widest = Math.max(widest, width(x));
      if (scope.length > 2) links[x]++;
    }
    if (scope.length === 2) continue;
    // The edge that it becomes.
    tableBytes += widest * widest / 2;
    frameBytes += 2 * (16 + widest);
  }
  const earlier = Int32Array.from(neighbours, (set, x) => [...set].filter((y) => y < x).length);
  const later = earlier.map((before, x) => neighbours[x].size - before);
  let levels = 2;
  for (let x = 0; x < count; x++) {
    frameBytes += 112 + 2 * width(x) + 4 * (neighbours[x].size + links[x]);
    tableBytes += 3 * width(x) + 8 * links[x];
    levels += Math.ceil(Math.log2(sizes[x])) + 1;
  }
  const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64 + 1);
  const frame = STAGING + aligned(8 * largest), tables = frame + aligned(frameBytes);
  const stack = tables + aligned(tableBytes), deepest = levels * aligned(frameBytes);
  const isSearchable = deepest <= MAX_STACK && stack + deepest <= memoryBytes;
  const bytes = stack + (isSearchable ? deepest : aligned(frameBytes));
  if (bytes > Math.min(memoryBytes, 2 ** 30)) return;
  return { earlier, later, links, cells: allCells, isSearchable, frame, tables, stack, bytes };
}
