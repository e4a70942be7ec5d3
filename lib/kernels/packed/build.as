// Loading a network. The caller writes each table to the staging area as doubles.
import { addMatrix, allocateMatrix } from "./edges";
import {
  allocateInFrame,
  allocateTable,
  books,
  Factor,
  FORBIDDEN,
  Frame,
  FRAME_BYTES,
  Link,
  List,
  padded,
  REMOVED,
  SIDE_BYTES,
  Variable,
  variable,
  VARIABLE_BYTES,
} from "./records";

/** Starts afresh in the regions at these addresses. */
export function reset(
  count: i32,
  widest: usize,
  links: usize,
  scratch: usize,
  frame: usize,
  tables: usize,
  stack: usize,
): void {
  const all = books();
  all.frame = changetype<Frame>(frame);
  memory.fill(frame, 0, FRAME_BYTES);
  all.frame.top = frame + FRAME_BYTES;
  all.frame.tablesTop = tables;
  all.frame.goesForward = true;
  all.isNarrow = widest <= 4;
  all.scratch = scratch;
  all.stackTop = stack;
  all.variables = allocateTable(4 * count);
  all.share = allocateTable(4 * widest);
  all.zeros = allocateTable(4 * widest);
  memory.fill(all.zeros, 0, padded(4 * widest));
  all.targets = allocateTable(8 * links);
  makeRoom(all.frame.free, count);
}

function makeRoom(list: List, count: usize): void {
  list.first = list.end = allocateInFrame(4 * count);
}

/** Adds the next variable, which may come to have that many arcs to each side, and links. */
export function addVariable(size: usize, earlier: usize, later: usize, links: usize): void {
  const free = books().frame.free, width = padded(4 * size);
  const x = changetype<Variable>(allocateInFrame(VARIABLE_BYTES + width));
  x.index = free.count;
  x.capacity = size;
  x.width = x.high = width;
  x.marginals = allocateTable(width);
  makeRoom(x.values, size);
  makeRoom(x.arcs(false), earlier);
  makeRoom(x.arcs(true), later);
  makeRoom(x.links, links);
  for (let a: usize = 0; a < 4 * size; a += 4) x.values.add(a);
  for (let a = size * 4; a < width; a += 4) store<i32>(x.unary + a, REMOVED);
  store<Variable>(books().variables + 4 * x.index, x);
  free.add(changetype<usize>(x));
}

export function addTable(
  arity: i32,
  scope: usize,
  costs: usize,
  cells: usize,
  scale: f64,
  gap: f64,
  weighs: bool,
): usize {
  const weight = weighs && arity > 1 ? interaction(arity, scope, costs, cells, gap) : <f32> 0;
  for (let cell: usize = 0; cell < cells; cell++) {
    const cost = load<f64>(costs + 8 * cell);
    store<i32>(costs + 4 * cell, cost >= gap ? FORBIDDEN : <i32> (cost * scale));
  }
  const x = variable(load<i32>(scope));
  if (arity == 1) {
    for (let a: usize = 0; a < 4 * cells; a += 4) {
      store<i32>(x.unary + a, min(load<i32>(x.unary + a) + load<i32>(costs + a), REMOVED));
    }
  } else if (arity == 2) {
    const y = variable(load<i32>(scope, 8)), table = allocateMatrix(x, y);
    copyRows(table, costs, 2, scope, 1, 0);
    addMatrix(x, y, table, weight);
  } else return addFactor(arity, scope, costs, cells, weight);
  return 0;
}

/**
 * How much the variables of a table matter to each other: the standard deviation of its costs once
 * the mean of each value is taken out, so that cost moves do not change it.
 */
function interaction(arity: i32, scope: usize, costs: usize, cells: usize, gap: f64): f32 {
  let squares: f64 = 0, total: f64 = 0;
  for (let i = 0; i < arity; i++) {
    const size = variable(load<i32>(scope + 8 * i)).capacity, stride = load<usize>(scope + 8 * i, 4);
    for (let a: usize = 0; a < size; a++) {
      let sum: f64 = 0, own: f64 = 0;
      for (let run = a * stride; run < cells; run += size * stride) {
        for (let cell = run; cell < run + stride; cell++) {
          const cost = pmin(load<f64>(costs + 8 * cell), gap);
          sum += cost;
          own += cost * cost;
        }
      }
      squares -= sum * sum * <f64> size / <f64> cells;
      if (i > 0) continue;
      squares += own;
      total += sum;
    }
  }
  squares += <f64> (arity - 1) * total * total / <f64> cells;
  return <f32> (sqrt(max(squares, 0) / <f64> cells) / gap);
}

@inline
function pmin(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

function addFactor(arity: i32, scope: usize, costs: usize, cells: usize, weight: f32): usize {
  const factor = changetype<Factor>(allocateInFrame(8));
  factor.freeCount = arity;
  factor.weight = weight;
  const first = changetype<Link>(books().frame.top);
  for (let i = 0; i < arity; i++) {
    const x = variable(load<i32>(scope + 8 * i));
    const link = changetype<Link>(allocateInFrame(SIDE_BYTES + x.width));
    link.owner = x;
    link.factor = factor;
    link.next = i == arity - 1 ? first : changetype<Link>(books().frame.top);
    link.table = allocateTable(cells / x.capacity * x.width);
    copyRows(link.table, costs, arity, scope, i, (i + arity - 1) % arity);
    x.links.add(changetype<usize>(link));
  }
  return changetype<usize>(first);
}

/**
 * Copies a table as rows of the variable at `last` in the scope. The one at `position` changes
 * slowest, then the one before it, and so on round. Returns the end of the copy.
 */
function copyRows(
  to: usize,
  from: usize,
  arity: i32,
  scope: usize,
  last: i32,
  position: i32,
): usize {
  const x = variable(load<i32>(scope + 8 * position)),
    step = load<usize>(scope + 8 * position, 4) * 4;
  for (let a: usize = 0; a < x.capacity; a++, from += step) {
    if (position == last) store<i32>(to + 4 * a, load<i32>(from));
    else to = copyRows(to, from, arity, scope, last, (position + arity - 1) % arity);
  }
  return position == last ? to + x.width : to;
}
