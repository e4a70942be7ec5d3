// Projections: all that a function can give to one variable goes to its unary costs.
import { Arc, books, FORBIDDEN, Link, List, MAX_DELTA, REMOVED, Variable } from "./records";

/** Makes four minima the new deltas. Those of removed values are arbitrary, and must not fall. */
@inline
function deliver(least: v128, delta: usize, unary: usize): void {
  const old = v128.load(delta);
  const raised = i32x4.max_s(i32x4.min_s(least, i32x4.splat(MAX_DELTA)), old);
  v128.store(delta, raised);
  const cost = i32x4.add(v128.load(unary), i32x4.sub(raised, old));
  v128.store(unary, i32x4.min_s(cost, i32x4.splat(REMOVED)));
}

/** Projects `vectors` vectors of columns, a constant from 1 to 4, from the byte `at` on. */
@inline
function projectColumns(vectors: i32, x: Variable, arc: Arc, at: usize): void {
  const y = arc.to, table = arc.table + at, stride = y.width >> 2, rowDelta = arc.delta;
  const end = x.values.end;
  let first = i32x4.splat(FORBIDDEN), second = first, third = first, fourth = first;
  let value = x.values.first;
  do {
    const a = load<usize>(value), row = table + a * stride, moved = v128.load32_splat(rowDelta + a);
    first = i32x4.min_s(first, i32x4.sub(v128.load(row), moved));
    if (vectors > 1) second = i32x4.min_s(second, i32x4.sub(v128.load(row, 16), moved));
    if (vectors > 2) third = i32x4.min_s(third, i32x4.sub(v128.load(row, 32), moved));
    if (vectors > 3) fourth = i32x4.min_s(fourth, i32x4.sub(v128.load(row, 48), moved));
  } while ((value += 4) < end);
  const delta = arc.twin.delta + at, unary = y.unary + at;
  deliver(first, delta, unary);
  if (vectors > 1) deliver(second, delta + 16, unary + 16);
  if (vectors > 2) deliver(third, delta + 32, unary + 32);
  if (vectors > 3) deliver(fourth, delta + 48, unary + 48);
}

/** `sendAlongArcs` where every row is one vector, for a constant number of live values. */
@inline
function sendNarrow(count: i32, x: Variable, arcs: List, amount: v128): void {
  const values = x.values.first, a = load<usize>(values), b = load<usize>(values, 4);
  const c = load<usize>(values, 8), d = load<usize>(values, 12);
  let deepest = amount;
  for (let item = arcs.first, end = arcs.end; item < end; item += 4) {
    const arc = load<Arc>(item), delta = arc.delta, table = arc.table;
    const lowered = i32x4.sub(v128.load(delta), amount);
    v128.store(delta, lowered);
    deepest = i32x4.min_s(deepest, lowered);
    let least = narrowRow(table, delta, a);
    if (count > 1) least = i32x4.min_s(least, narrowRow(table, delta, b));
    if (count > 2) least = i32x4.min_s(least, narrowRow(table, delta, c));
    if (count > 3) least = i32x4.min_s(least, narrowRow(table, delta, d));
    deliver(least, arc.twin.delta, arc.to.unary);
  }
  noteDepth(deepest);
}

@inline
function narrowRow(table: usize, delta: usize, a: usize): v128 {
  return i32x4.sub(v128.load(table + (a << 2)), v128.load32_splat(delta + a));
}

/** Extends the row `share` of `x` into each function to one side, and projects it on the other end. */
export function sendAlongArcs(x: Variable, later: bool, share: usize): void {
  const arcs = x.arcs(later), low = x.low, high = x.high;
  let deepest = i32x4.splat(0), columns: usize = 0;
  if (books().isNarrow) {
    const count = x.values.count, amount = v128.load(share);
    if (count == 1) sendNarrow(1, x, arcs, amount);
    else if (count == 2) sendNarrow(2, x, arcs, amount);
    else if (count == 3) sendNarrow(3, x, arcs, amount);
    else sendNarrow(4, x, arcs, amount);
    books().ticks += (count + 8) * arcs.count;
    return;
  }
  for (let item = arcs.first, end = arcs.end; item < end; item += 4) {
    const delta = load<Arc>(item).delta;
    let at = low;
    do {
      const lowered = i32x4.sub(v128.load(delta + at), v128.load(share + at));
      v128.store(delta + at, lowered);
      deepest = i32x4.min_s(deepest, lowered);
    } while ((at += 16) < high);
  }
  noteDepth(deepest);
  for (let item = arcs.first, end = arcs.end; item < end; item += 4) {
    const arc = load<Arc>(item), stop = arc.to.high;
    let at = arc.to.low;
    columns += stop - at;
    for (; stop - at > 64; at += 64) projectColumns(4, x, arc, at);
    if (stop - at == 16) projectColumns(1, x, arc, at);
    else if (stop - at == 32) projectColumns(2, x, arc, at);
    else if (stop - at == 48) projectColumns(3, x, arc, at);
    else projectColumns(4, x, arc, at);
  }
  books().ticks += (<i32> columns >> 4) * (x.values.count + 4) + 8 * arcs.count;
}

@inline
function noteDepth(deepest: v128): void {
  if (v128.any_true(i32x4.lt_s(deepest, i32x4.splat(-MAX_DELTA)))) books().frame.isSpent = true;
}

/** The link of the nearest variable to one side that is not retired, or `link` if there is none. */
export function neighbour(link: Link, later: bool): Link {
  const index = link.owner.index;
  let found = link;
  for (let other = link.next; other != link; other = other.next) {
    if (other.owner.isRetired || (other.owner.index > index) != later) continue;
    if (later) return other;
    found = other;
  }
  return found;
}

/** As `sendAlongArcs`, from one link of a larger table to another. */
export function sendAlongLink(from: Link, to: Link, share: usize): void {
  const x = from.owner;
  let deepest = i32x4.splat(0);
  for (let at = x.low; at < x.high; at += 16) {
    const lowered = i32x4.sub(v128.load(from.delta + at), v128.load(share + at));
    v128.store(from.delta + at, lowered);
    deepest = i32x4.min_s(deepest, lowered);
  }
  noteDepth(deepest);
  projectTable(to, from);
}

/**
 * Lists the live tuples of a table's variables but two, as the offset in `to.table` and the sum of
 * the deltas, and returns the end of the list. It is followed by the stride of `inner`.
 */
export function listTuples(to: Link, inner: Link): usize {
  const first = books().scratch;
  let end = first + 8, stride = to.owner.width >> 2, innerStride: usize = 0;
  store<u64>(first, 0);
  for (let link = to.next; link != to; link = link.next) {
    if (link == inner) innerStride = stride;
    else {
      const values = link.owner.values, delta = link.delta, bytes = end - first;
      // The first value comes last, since it is added in place.
      let at = end = first + bytes * <usize> values.count;
      for (let value = values.end - 4; value >= values.first; value -= 4) {
        const a = load<usize>(value), offset = a * stride, moved = load<i32>(delta + a);
        at -= bytes;
        for (let k: usize = 0; k < bytes; k += 8) {
          store<usize>(at + k, load<usize>(first + k) + offset);
          store<i32>(at + k, load<i32>(first + k, 4) + moved, 4);
        }
      }
    }
    stride *= link.owner.capacity;
  }
  store<usize>(end, innerStride);
  return end;
}

function projectTable(to: Link, inner: Link): void {
  const y = to.owner, first = books().scratch, end = listTuples(to, inner);
  const stride = load<usize>(end), values = inner.owner.values, innerDelta = inner.delta;
  const valuesFirst = values.first, valuesEnd = values.end;
  for (let at = y.low; at < y.high; at += 16) {
    let least = i32x4.splat(FORBIDDEN), value = valuesFirst;
    do {
      const a = load<usize>(value), slice = to.table + at + a * stride;
      let partial = i32x4.splat(i32.MAX_VALUE - 2 * MAX_DELTA), tuple = first;
      do {
        const cost = i32x4.sub(v128.load(slice + load<usize>(tuple)), v128.load32_splat(tuple, 4));
        partial = i32x4.min_s(partial, cost);
      } while ((tuple += 8) < end);
      least = i32x4.min_s(least, i32x4.sub(partial, v128.load32_splat(innerDelta + a)));
    } while ((value += 4) < valuesEnd);
    deliver(least, to.delta + at, y.unary + at);
  }
  books().ticks += 48 + <i32> (((y.high - y.low) >> 4) * ((end - first) >> 3)) * values.count;
}
