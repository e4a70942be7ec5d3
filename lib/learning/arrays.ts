/** The array if it has `length` entries, or else a copy with room to spare. */
export function grown<Items extends Int8Array | Int32Array | Float64Array>(
  items: Items,
  length: number,
): Items {
  if (length <= items.length) return items;
  const larger = new (items.constructor as new (length: number) => Items)(2 * length);
  larger.set(items);
  return larger;
}

/** The first index from `from` to `to` at which nondecreasing items exceed `limit`, or else `to`. */
export function firstAbove(
  items: ArrayLike<number>,
  limit: number,
  from = 0,
  to = items.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (items[middle] > limit) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** Without repeats and in increasing order. */
export function distinct(items: Iterable<number>): number[] {
  return [...new Set(items)].sort((a, b) => a - b);
}
