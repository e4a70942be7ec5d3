// Which networks can be encoded.
import { type Linear, sumRange } from "../model/globals/linear.ts";
import type { GlobalFunction } from "../model/globals/global.ts";
import type { Network } from "../model/network.ts";
import { tupleCount } from "../model/table.ts";

/** The most values, and the most numbers in all the functions. */
const MAX_VALUES = 1 << 21, MAX_CELLS = 1 << 25;
/** The most cells in a dense table, which is read without a pause. */
const MAX_DENSE = 1 << 20;
/** The most tuples in a global function that has no encoding but its table. */
const MAX_TABULATED = 1 << 14;
/** The most distances from its range at which a sum pays a cost of their own. */
const MAX_GAPS = 1 << 16;
/** Sums stay exact under this, with room for the terms that make them soft. */
const MAX_SUM = 2 ** 50;

/** Whether a global function has an encoding of its own. */
export function isNative(f: GlobalFunction, top: number): boolean {
  switch (f.family) {
    case "linear":
      return isNativeSum(f, top);
    case "cardinality":
      return f.metric !== "moves" || f.costs.every((cost) => cost >= top);
    default:
      return f.family === "automaton" || f.family === "maximum";
  }
}

function isNativeSum(f: Linear, top: number): boolean {
  const [least, most] = sumRange(f), [cost] = f.costs;
  if (Math.max(most - least, most, -least) > MAX_SUM || f.low > f.high) return false;
  if (f.metric === "flat" || f.metric === "excluded") return true;
  return Math.min(most - least, top / cost) <= MAX_GAPS;
}

/** It takes one pass over the sums and none over the tables. */
export function canEncode({ domainSizes, functions, top }: Network): boolean {
  if (domainSizes.reduce((sum, size) => sum + size, 0) > MAX_VALUES) return false;
  let cells = 0;
  for (const f of functions) {
    if (f.kind === "dense" && f.costs.length > MAX_DENSE) return false;
    if (f.kind !== "global") cells += f.kind === "dense" ? f.costs.length : 8 * f.tuples.length;
    else if (isNative(f, top)) cells += "starts" in f ? f.starts[f.scope.length] : f.costs.length;
    else {
      const tuples = tupleCount(f.scope, domainSizes);
      cells += tuples > MAX_TABULATED ? Infinity : 16 * tuples;
    }
    if (cells > MAX_CELLS) return false;
  }
  return true;
}
