// Optimal recombination (Kolen, 2007): the best assignment that has, for each variable, the value
// of one parent or the other.
import { functionCost } from "../model/globals/global.ts";
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import type { DenseTable } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { crossover } from "./crossover.ts";
import type { Repairer } from "./repair.ts";
import { type Point, type Terrain, ticksToEvaluate } from "./terrain.ts";

/** A function on more of the variables that differ would make too large a table. */
const MAX_ARITY = 8;
/** The choice is a problem of its own, which is not always easy. */
const BACKTRACKS = 30;

/** A child that is no worse than `first`, which must not be forbidden. */
export function* fuse(
  terrain: Terrain,
  repairer: Repairer,
  first: Point,
  second: Point,
): Task<Point> {
  const differing = [...first.values.keys()].filter((x) => first.values[x] !== second.values[x]);
  const network = yield* choicesBetween(terrain, differing, first.values, second.values);
  if (!network) {
    const child = yield* crossover(terrain, first.values, second.values);
    return child.cost <= first.cost ? child : first;
  }
  const values = first.values.slice();
  let { cost } = first;
  yield* repairer.solve(network, undefined, { backtracks: BACKTRACKS }, (choices, own) => {
    differing.forEach((x, place) => values[x] = (choices[place] ? second : first).values[x]);
    cost = first.cost - network.top + own;
  });
  return { values, cost };
}

/** Value 0 stands for that of the first parent, and `top` is what that parent costs. */
function* choicesBetween(
  { network, count }: Terrain,
  differing: readonly number[],
  first: Int32Array,
  second: Int32Array,
): Task<Network | undefined> {
  const places = new Int32Array(count).fill(-1), values = first.slice(), pace = new Pace();
  const functions: DenseTable[] = [];
  differing.forEach((x, place) => places[x] = place);
  const tabulate = (f: CostFunction, open: readonly number[]): Float64Array => {
    const costs = new Float64Array(1 << open.length);
    // Downward, so that `values` ends as the first parent's.
    for (let cell = costs.length - 1; cell >= 0; cell--) {
      for (let i = 0; i < open.length; i++) {
        values[open[i]] = ((cell >> (open.length - 1 - i)) & 1 ? second : first)[open[i]];
      }
      const cost = functionCost(f, network.domainSizes, values);
      costs[cell] = cost < network.top ? cost : Infinity;
    }
    return costs;
  };
  let top = 0;
  for (const f of network.functions) {
    if (pace.due(16)) yield pace.take();
    const open = f.scope.filter((x) => places[x] >= 0);
    if (open.length === 0) continue;
    if (open.length > MAX_ARITY) return;
    const costs = tabulate(f, open);
    pace.due(64 + costs.length * ticksToEvaluate(f));
    if (costs.every((cost) => cost === costs[0])) continue;
    top += costs[0];
    functions.push({ kind: "dense", scope: open.map((x) => places[x]), costs });
  }
  yield pace.take();
  return { domainSizes: differing.map(() => 2), functions, constant: 0, top };
}
