// Which variable and which value to try next.
import { Arc, books, Link, Variable, variable } from "./records";
import { restrict } from "./sweep";

/** A larger table is not used up by one assignment, so it counts for less than an edge. */
const LINK_SHARE: f32 = 0.8;

/** The variable whose functions weigh most for the size of its domain, or -1 if none is free. */
export function select(): i32 {
  const free = books().frame.free, span = <f32> 2 * <f32> (books().upper - books().frame.lower);
  let best = -1, bestScore: f32 = -1;
  for (let item = free.first; item < free.end; item += 4) {
    const x = load<Variable>(item);
    let degree: f32 = 1e-9, size: f32 = 0;
    for (let side = 0; side < 2; side++) {
      const arcs = x.arcs(side == 1);
      for (let at = arcs.first; at < arcs.end; at += 4) degree += load<Arc>(at).weight;
    }
    for (let at = x.links.first; at < x.links.end; at += 4) {
      degree += LINK_SHARE * load<Link>(at).factor.weight;
    }
    // A value that is about to be removed counts half.
    for (let value = x.values.first; value < x.values.end; value += 4) {
      size += max<f32>(0.5, 1 - <f32> load<i32>(x.marginals + load<usize>(value)) / span);
    }
    const score = degree / sqrt(size);
    if (score <= bestScore) continue;
    best = x.index;
    bestScore = score;
  }
  books().ticks += 32 * free.count;
  return best;
}

export function cheapest(index: i32): i32 {
  const x = variable(index);
  return leastOf(x, x.marginals);
}

/**
 * Gives each variable in turn its cheapest value, against the flow of the last sweep, so that each
 * gets back from those before it what it has shared out. False if the bounds meet.
 */
export function round(): bool {
  const frame = books().frame, free = frame.free, step: isize = frame.goesForward ? 4 : -4;
  let item = frame.goesForward ? free.first : free.end - 4;
  for (let left = free.count; left > 0; left--, item += step) {
    const x = load<Variable>(item), value = leastOf(x, x.unary);
    if (!restrict(x.index, value, value, true)) return false;
  }
  return true;
}

function leastOf(x: Variable, row: usize): i32 {
  let best = load<usize>(x.values.first);
  for (let value = x.values.first + 4; value < x.values.end; value += 4) {
    const a = load<usize>(value);
    if (load<i32>(row + a) < load<i32>(row + best)) best = a;
  }
  return <i32> best >> 2;
}
