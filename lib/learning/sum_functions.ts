// Linear and cardinality functions as sums.
import { type Cardinality, countCost } from "../model/globals/cardinality.ts";
import { charge } from "../model/globals/family.ts";
import type { Linear } from "../model/globals/linear.ts";
import type { Task } from "../model/task.ts";
import type { Encoding } from "./encoding.ts";
import { Sum } from "./term.ts";

export function* encodeLinear(encoding: Encoding, f: Linear): Task<void> {
  const { scope, weights, starts, low, high, metric, costs: [cost] } = f, { trail } = encoding;
  const sum = new Sum(trail);
  for (let i = 0; i < scope.length; i++) {
    const values = encoding.values[scope[i]], own: number[] = [];
    for (let k = 0; k < values.length; k++) own.push(weights[starts[i] + values[k]]);
    encoding.weigh(sum, scope[i], own);
    if (own.length > 1024) yield encoding.solver.takeTicks();
  }
  for (const pairs of f.exclusions ?? []) {
    const held = new Sum(trail);
    for (let k = 0; k < pairs.length; k += 2) {
      const x = scope[pairs[k]], rank = encoding.rankOf(x, pairs[k + 1]);
      if (rank >= 0) held.addLiteral(encoding.equals(x, rank), 1);
    }
    encoding.limit(held, 1);
  }
  if (cost === 0) return;
  if (metric === "excluded") {
    const below = trail.addBoolean(), above = trail.addBoolean();
    limitUnless(encoding, sum, low - 1, encoding.not(below));
    limitUnless(encoding, sum.negated(), -high - 1, encoding.not(above));
    return encoding.solver.addClause([below, above, encoding.penalty(cost)]);
  }
  const sides = [[high < Infinity && sum, high], [low > -Infinity && sum.negated(), -low]] as const;
  const paid = metric === "flat" ? encoding.penalty(cost) : undefined;
  for (const [side, limit] of sides) {
    if (!side) continue;
    if (paid !== undefined) limitUnless(encoding, side, limit, paid);
    else {limitSoftly(encoding, side, limit, (gap) =>
        charge(cost, metric === "linear" ? gap : gap * gap));}
  }
}

/** A sum for each symbol. The metric is not `moves`, unless the function is hard. */
export function* encodeCardinality(encoding: Encoding, f: Cardinality): Task<void> {
  const { scope, symbols, starts, added } = f;
  const counts = Array.from(f.low, () => new Sum(encoding.trail));
  for (const [i, x] of scope.entries()) {
    const own = Array.from(encoding.values[x], (a) => symbols[starts[i] + a]);
    const sign = i < added ? 1 : -1;
    for (const [symbol, ranks] of Map.groupBy(own.keys(), (rank) => own[rank])) {
      if (ranks.length === 1) counts[symbol].addLiteral(encoding.equals(x, ranks[0]), sign);
      else encoding.weigh(counts[symbol], x, own.map((other) => other === symbol ? sign : 0));
    }
    yield encoding.solver.takeTicks();
  }
  const most = counts.map((count, s) =>
    f.costs[2 * s + 1] < encoding.forbidden ? count.most : Math.min(count.most, f.high[s])
  );
  const spare = most.reduce((sum, count) => sum + count, 0) - (2 * added - scope.length);
  for (const [s, count] of counts.entries()) {
    const negated = count.negated();
    limitSoftly(encoding, count, f.high[s], (gap) => countCost(f, s, f.high[s] + gap));
    limitSoftly(encoding, negated, -f.low[s], (gap) => countCost(f, s, f.low[s] - gap));
    // What the other symbols cannot take is left to this one, as in a permutation.
    encoding.limit(negated, spare - most[s]);
    yield encoding.solver.takeTicks();
  }
}

function limitUnless(encoding: Encoding, sum: Sum, high: number, literal: number): void {
  if (high < sum.least) encoding.solver.addClause([literal]);
  else if (high < sum.most) encoding.limit(sum.copy().addLiteral(literal, high - sum.most), high);
}

/** A new variable takes up the excess over `high`, at a cost that does not fall as it grows. */
function limitSoftly(
  encoding: Encoding,
  sum: Sum,
  high: number,
  costOf: (gap: number) => number,
): void {
  const gaps = [], widest = Math.max(0, sum.most - high);
  for (let gap = Math.max(0, sum.least - high); gap <= widest; gap++) {
    if (gap > 0 && costOf(gap) >= encoding.forbidden) break;
    gaps.push(gap);
  }
  if (gaps.length === 0) return encoding.solver.addClause([]);
  const costs = gaps.map((gap) => gap > 0 ? costOf(gap) : 0);
  if (gaps.length === 1) {
    encoding.objective.least += costs[0];
    return encoding.limit(sum, high + gaps[0]);
  }
  const view = encoding.trail.addVariable(gaps.length);
  encoding.objective.addMonotone(view, costs);
  encoding.limit(sum.copy().addMonotone(view, gaps.map((gap) => -gap)), high);
}
