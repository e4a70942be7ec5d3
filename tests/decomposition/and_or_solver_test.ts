// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { AndOrSolver } from "../../lib/decomposition/and_or_solver.ts";
import { minimizeByElimination } from "../../lib/decomposition/bucket_elimination.ts";
import { OrderSearch } from "../../lib/decomposition/order_search.ts";
import { Random } from "../../lib/model/random.ts";
import { sparseTable } from "../../lib/model/table.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";
import {
  costOf,
  efforts,
  fixedOrder,
  leastCost,
  localNetworks,
  orderedNetworks,
  pairwise,
} from "./support.ts";

/** Checks every event against the true optimum. `rival` is a bound that arrives part of the way. */
function solveChecked(network, least, options, rival = { cost: Infinity, after: 0 }) {
  let upper = network.top, lower = -Infinity, pauses = 0;
  const solver = new AndOrSolver(network, {
    upperBound: () => upper,
    onSolution(values, cost) {
      assert.equal(costOf(network, values), cost);
      assert.ok(cost < upper);
      upper = cost;
    },
    onLowerBound(bound) {
      assert.ok(bound > lower && bound <= (least ?? Infinity), `${bound} above ${least}`);
      lower = bound;
    },
  }, { memoryBytes: 1 << 24, ...options });
  const task = solver.solve();
  let step;
  while (!(step = task.next()).done) {
    if (pauses++ === rival.after) upper = Math.min(upper, rival.cost);
  }
  assert.equal(step.value, "proved");
  assert.equal(upper, least ?? network.top);
  assert.ok(lower >= upper);
  return solver;
}

Deno.test("the search agrees with brute force along any order", () => {
  let nodes = 0;
  fc.assert(
    fc.property(orderedNetworks, efforts, ({ network, order }, effort) => {
      nodes +=
        solveChecked(network, leastCost(network), { ...effort, orders: fixedOrder(order) }).nodes;
    }),
    runs(400),
  );
  assert.ok(nodes > 5000);
});

Deno.test("the search agrees with elimination on larger problems, as the upper bound drops", () => {
  const budgets = fc.constantFrom(1 << 20, 1 << 24);
  fc.assert(
    fc.property(
      localNetworks,
      efforts,
      budgets,
      fc.nat(2),
      fc.nat(60),
      (network, effort, memoryBytes, excess, after) => {
        const { order } = finish(new OrderSearch(network).improve(0));
        const least = finish(minimizeByElimination(network, order, { memoryBytes: 1 << 28 })).cost;
        const orders = after % 4 > 0 ? fixedOrder(order) : undefined;
        const rival = { cost: (least ?? Infinity) + excess, after };
        solveChecked(network, least, { ...effort, memoryBytes, orders }, rival);
      },
    ),
    runs(200),
  );
});

Deno.test("a clause too long for any table is searched, and costs near the limit stay exact", () => {
  const count = 40, pairs = Array.from({ length: count - 1 }, (_, x) => [x, x + 1]);
  const chain = pairwise(Array(count).fill(2), pairs, new Random(5), 2 ** 44);
  const order = Int32Array.from(chain.domainSizes.keys()), limits = { memoryBytes: 1 << 20 };
  const { values } = finish(minimizeByElimination(chain, order, limits));
  const forbid = (scope) => {
    const clause = sparseTable(
      scope,
      0,
      Int32Array.from(scope, (x) => values[x]),
      Float64Array.of(Infinity),
    );
    return { ...chain, functions: [...chain.functions, clause] };
  };
  const flips = Array.from(
    order,
    (x) => finish(minimizeByElimination(forbid([x]), order, limits)).cost,
  );
  solveChecked(forbid([...order]), Math.min(...flips), {});
});
