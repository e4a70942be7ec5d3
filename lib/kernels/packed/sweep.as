// The lower bound: sweeps back and forth along the variables, in which each takes all that its
// functions have for it and shares that out among those ahead (Kolmogorov, 2006 and 2015). Every step
// is an exact cost move, so the bound holds wherever the sweeps stop.
import { deriveEdge } from "./edges";
import { neighbour, sendAlongArcs, sendAlongLink } from "./messages";
import { Arc, books, Link, REMOVED, Variable, variable } from "./records";

/** Another sweep is made if this many like the last would close the gap. */
const PATIENCE: i32 = 3;

/** Sweeps for as long as that promises to close the gap. False if it has. */
export function tighten(): bool {
  const frame = books().frame;
  while (true) {
    const before = frame.lower;
    if (!sweep()) return false;
    if ((frame.lower - before) * PATIENCE < books().upper - frame.lower) return true;
  }
}

/** One pass, the other way from the last. False if the bounds have met. */
export function sweep(): bool {
  const frame = books().frame, free = frame.free, later = frame.goesForward;
  if (frame.lower >= books().upper) return false;
  frame.goesForward = !later;
  const step: isize = later ? 4 : -4;
  let item = later ? free.first : free.end - 4, anyRetired = false;
  for (let left = free.count; left > 0; left--, item += step) {
    const x = load<Variable>(item);
    if (x.isRetired) {
      anyRetired = true;
      continue;
    }
    if (!settle(x)) return false;
    if (x.values.count > 1) shareOut(x, later);
    else {
      retire(x);
      anyRetired = true;
    }
  }
  if (!anyRetired) return true;
  const end = free.end;
  free.end = free.first;
  for (item = free.first; item < end; item += 4) {
    if (!load<Variable>(item).isRetired) free.add(load<usize>(item));
  }
  return true;
}

/** Keeps the values from `low` to `high`, or all the others. False if the bounds have met. */
export function restrict(index: i32, low: usize, high: usize, keepsInside: bool): bool {
  const x = variable(index);
  for (let value = x.values.first; value < x.values.end; value += 4) {
    const a = load<usize>(value);
    if ((a >> 2 >= low && a >> 2 <= high) != keepsInside) store<i32>(x.unary + a, REMOVED);
  }
  if (!settle(x)) return false;
  if (x.values.count == 1 && !x.isRetired) retire(x);
  return true;
}

/** Moves the least unary cost to the bound, and removes the values that reach the upper one. */
function settle(x: Variable): bool {
  const frame = books().frame, unary = x.unary, low = x.low, high = x.high;
  let least = v128.load(unary + low);
  for (let at = low + 16; at < high; at += 16) least = i32x4.min_s(least, v128.load(unary + at));
  least = i32x4.min_s(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  least = i32x4.min_s(least, v128.shuffle<i32>(least, least, 1, 0, 3, 2));
  const gap = books().upper - (frame.lower += i32x4.extract_lane(least, 0));
  books().ticks += 24;
  if (gap <= 0) return false;
  let count = 0;
  for (let at = low; at < high; at += 16) {
    const cost = i32x4.sub(v128.load(unary + at), least);
    const live = i32x4.lt_s(cost, i32x4.splat(gap));
    const kept = v128.bitselect(cost, i32x4.splat(REMOVED), live);
    v128.store(unary + at, kept);
    v128.store(x.marginals + at, kept);
    count += popcnt(i32x4.bitmask(live));
  }
  if (count < x.values.count) dropRemoved(x);
  return true;
}

function dropRemoved(x: Variable): void {
  const values = x.values;
  let end = values.first;
  for (let value = values.first; value < values.end; value += 4) {
    const a = load<usize>(value);
    store<usize>(end, a);
    end += <usize> (load<i32>(x.unary + a) != REMOVED) << 2;
  }
  values.end = end;
  x.low = load<usize>(values.first) & ~15;
  x.high = (load<usize>(end - 4) & ~15) + 16;
}

function shareOut(x: Variable, later: bool): void {
  const links = x.links, targets = books().targets, share = books().share;
  let ahead = x.arcs(later).count, behind = x.arcs(!later).count, end = targets;
  for (let item = links.first; item < links.end; item += 4) {
    const link = load<Link>(item), to = neighbour(link, later);
    if (to == link) behind++;
    else {
      ahead++;
      store<Link>(end, link);
      store<Link>(end, to, 4);
      end += 8;
    }
  }
  if (ahead == 0) return;
  // The factor is a little short, so that rounding never gives out more than there is.
  const part = f32x4.splat(books().frame.isSpent ? 0 : <f32> 0.999999 / <f32> max(ahead, behind));
  for (let at = x.low; at < x.high; at += 16) {
    const cost = v128.load(x.unary + at), live = v128.andnot(cost, i32x4.splat(REMOVED));
    const amount = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(live), part));
    v128.store(share + at, amount);
    v128.store(x.unary + at, i32x4.sub(cost, i32x4.mul(amount, i32x4.splat(ahead))));
  }
  sendAlongArcs(x, later, share);
  for (let item = targets; item < end; item += 8) {
    sendAlongLink(load<Link>(item), load<Link>(item, 4), share);
  }
}

/** Hands the functions of a settled variable with one value over to its neighbours. */
function retire(x: Variable): void {
  x.isRetired = true;
  for (let side = 0; side < 2; side++) {
    const arcs = x.arcs(side == 1);
    sendAlongArcs(x, side == 1, books().zeros);
    for (let item = arcs.first; item < arcs.end; item += 4) {
      const arc = load<Arc>(item);
      arc.to.arcs(side == 0).remove(changetype<usize>(arc.twin));
    }
    books().ticks += 16 * arcs.count;
  }
  for (let item = x.links.first; item < x.links.end; item += 4) {
    const link = load<Link>(item);
    if (--link.factor.freeCount == 2) deriveEdge(link);
  }
}
