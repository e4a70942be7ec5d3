// Binary functions, as they are given and as search derives them from larger tables.
import { listTuples } from "./messages";
import {
  allocateInFrame,
  allocateTable,
  Arc,
  books,
  FORBIDDEN,
  Link,
  SIDE_BYTES,
  Variable,
} from "./records";

/** Room for a table with a row of `y` for each value of `x`. */
@inline
export function allocateMatrix(x: Variable, y: Variable): usize {
  return allocateTable(x.capacity * y.width);
}

/** Adds a table to the edge from `x` to the later `y`. Only its live cells are read. */
export function addMatrix(x: Variable, y: Variable, table: usize, weight: f32): void {
  const arc = arcBetween(x, y), old = arc.table, transposed = allocateMatrix(y, x);
  const rowStride = y.width >> 2, columnStride = x.width >> 2;
  for (let value = x.values.first; value < x.values.end; value += 4) {
    const a = load<usize>(value), row = a * rowStride;
    for (let at = y.low; at < y.high; at += 16) {
      let cost = v128.load(table + row + at);
      if (old != 0) cost = i32x4.add(cost, v128.load(old + row + at));
      // The cells of removed values may hold anything.
      v128.store(table + row + at, i32x4.min_u(cost, i32x4.splat(FORBIDDEN)));
    }
    for (let other = y.values.first; other < y.values.end; other += 4) {
      const b = load<usize>(other);
      store<i32>(transposed + b * columnStride + a, load<i32>(table + row + b));
    }
  }
  arc.table = table;
  arc.twin.table = transposed;
  arc.twin.weight = arc.weight += weight;
  books().ticks += 64 + 2 * x.values.count * y.values.count;
}

/** A new one has no table. */
function arcBetween(x: Variable, y: Variable): Arc {
  const arcs = x.arcs(true);
  for (let item = arcs.first; item < arcs.end; item += 4) {
    if (load<Arc>(item).to == y) return load<Arc>(item);
  }
  const arc = changetype<Arc>(allocateInFrame(SIDE_BYTES + x.width));
  const twin = changetype<Arc>(allocateInFrame(SIDE_BYTES + y.width));
  arc.to = y;
  arc.twin = twin;
  twin.to = x;
  twin.twin = arc;
  arcs.add(changetype<usize>(arc));
  y.arcs(false).add(changetype<usize>(twin));
  return arc;
}

/** Replaces a table that has two variables left by its residue on them. */
export function deriveEdge(retired: Link): void {
  let from = retired;
  while (from.owner.isRetired) from = from.next;
  let to = from.next;
  while (to.owner.isRetired) to = to.next;
  if (to.owner.index < from.owner.index) {
    const later = from;
    from = to;
    to = later;
  }
  const x = from.owner, y = to.owner, table = allocateMatrix(x, y), tuple = books().scratch;
  const stride = load<usize>(listTuples(to, from));
  const slice = to.table + load<usize>(tuple), moved = load<i32>(tuple, 4);
  for (let value = x.values.first; value < x.values.end; value += 4) {
    const a = load<usize>(value), rowMoved = i32x4.splat(moved + load<i32>(from.delta + a));
    for (let at = y.low; at < y.high; at += 16) {
      const cost = i32x4.sub(v128.load(slice + a * stride + at), v128.load(to.delta + at));
      v128.store(table + a * (y.width >> 2) + at, i32x4.sub(cost, rowMoved));
    }
  }
  x.links.remove(changetype<usize>(from));
  y.links.remove(changetype<usize>(to));
  addMatrix(x, y, table, from.factor.weight);
}
