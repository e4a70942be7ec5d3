// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { OrderSearch } from "../../lib/decomposition/order_search.ts";
import { logPartitionByElimination } from "../../lib/decomposition/partition.ts";
import { boundLogPartition } from "../../lib/decomposition/partition_solver.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";
import {
  distribution,
  efforts,
  fixedOrder,
  localNetworks,
  orderedNetworks,
  shuffledGrid,
} from "./support.ts";

/** Checks that every report holds the true value, itself known within `truth`, and is tighter. */
function boundChecked(network, unit, truth, options) {
  let last = { lower: -Infinity, upper: Infinity }, reports = 0;
  const onBounds = (bounds) => {
    const { lower, upper } = bounds;
    assert.ok(lower <= truth.upper && truth.lower <= upper, `${lower} ${truth.lower} ${upper}`);
    assert.ok(lower >= last.lower && upper <= last.upper);
    last = bounds;
    reports++;
  };
  const bounds = finish(
    boundLogPartition(network, unit, { memoryBytes: 1 << 24, onBounds, ...options }),
  );
  assert.deepEqual(bounds, last);
  return { gap: last.upper === -Infinity ? 0 : last.upper - last.lower, reports };
}

Deno.test("search alone closes in on ln Z from both sides", () => {
  fc.assert(
    fc.property(
      orderedNetworks,
      efforts,
      fc.constantFrom(0.01, 0.3, 5),
      ({ network, order }, effort, heat) => {
        const unit = heat *
          network.functions.flatMap((f) => [...f.costs]).reduce(
            (most, cost) => cost < Infinity ? Math.max(most, cost) : most,
            1,
          );
        const { logZ } = distribution(network, unit),
          options = { ...effort, orders: fixedOrder(order) };
        assert.ok(boundChecked(network, unit, { lower: logZ, upper: logZ }, options).gap < 1e-6);
      },
    ),
    runs(200),
  );
});

Deno.test("the bounds stop within epsilon on larger problems", () => {
  fc.assert(
    fc.property(localNetworks, efforts, fc.boolean(), (network, effort, searchOnly) => {
      const { order } = finish(new OrderSearch(network).improve(0)), unit = network.maxCost / 4;
      const truth = finish(
        logPartitionByElimination(network, order, unit, { memoryBytes: 1 << 28 }),
      );
      const options = {
        ...effort,
        epsilon: 0.5,
        orders: searchOnly ? fixedOrder(order) : undefined,
      };
      assert.ok(boundChecked(network, unit, truth, options).gap <= Math.log(1.5));
    }),
    runs(40),
  );
});

Deno.test("a cold grid too wide to eliminate is bounded in several steps", () => {
  const unknown = { lower: -Infinity, upper: Infinity };
  const { gap, reports } = boundChecked(shuffledGrid(32, 32, 1), 1, unknown, { epsilon: 1e9 });
  assert.ok(gap <= Math.log1p(1e9) && reports > 1);
});
