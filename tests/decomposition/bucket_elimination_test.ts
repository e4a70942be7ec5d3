// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { minimizeByElimination } from "../../lib/decomposition/bucket_elimination.ts";
import { BucketRun } from "../../lib/decomposition/bucket_run.ts";
import { marginalsByElimination } from "../../lib/decomposition/marginals.ts";
import { OrderSearch } from "../../lib/decomposition/order_search.ts";
import { logPartitionByElimination } from "../../lib/decomposition/partition.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";
import {
  costOf,
  distribution,
  leastCost,
  orderedNetworks,
  pairwise,
  shuffledGrid,
} from "./support.ts";

const AMPLE = { memoryBytes: 1 << 26 };

/** A budget that is often a little short of what the messages need, but always workable. */
function scarceMemory(network, order, keep, random) {
  const { plan, layout } = finish(BucketRun.plan(network, order, keep, AMPLE));
  const given = layout.end - Math.min(...layout.factors.map((f) => f.start));
  const limits = { memoryBytes: 8 * (given + 1.2 * random.next() * (plan.end - layout.end)) };
  const run = finish(BucketRun.plan(network, order, keep, limits));
  return { limits: run ? limits : AMPLE, conditioned: run?.plan.cutset.length > 0 };
}

Deno.test("min-sum elimination finds the optimum, with and without conditioning", () => {
  let conditionedRuns = 0;
  fc.assert(
    fc.property(orderedNetworks, ({ network, order, random }) => {
      const { limits, conditioned } = scarceMemory(network, order, "choices", random);
      conditionedRuns += conditioned;
      const guess = random.below(2) ? 0 : Infinity;
      const found = finish(minimizeByElimination(network, order, limits, guess)),
        least = leastCost(network);
      if (least === undefined) return assert.equal(found, "no solution");
      assert.equal(found.cost, least);
      assert.equal(costOf(network, found.values), least);
    }),
    runs(400),
  );
  assert.ok(conditionedRuns > 30);
});

Deno.test("the bounds on ln Z are tight and hold, at any scale of cost", () => {
  fc.assert(
    fc.property(orderedNetworks, fc.constantFrom(0.01, 1, 100, 1e11), (drawn, unit) => {
      const { network, order, random } = drawn, { logZ } = distribution(network, unit);
      const { limits } = scarceMemory(network, order, "nothing", random);
      const { lower, upper } = finish(logPartitionByElimination(network, order, unit, limits));
      assert.ok(lower <= logZ && logZ <= upper, `${lower} <= ${logZ} <= ${upper}`);
      assert.ok(upper === -Infinity || upper - lower < 1e-8 * (1 + Math.abs(logZ)));
    }),
    runs(200),
  );
});

Deno.test("marginals agree with enumeration", () => {
  fc.assert(
    fc.property(orderedNetworks, ({ network, order, random }) => {
      const unit = 1 + (leastCost({ ...network, top: Infinity }) ?? 0) / 20;
      const { limits } = scarceMemory(network, order, "messages", random);
      const found = finish(marginalsByElimination(network, order, unit, limits));
      const { marginals } = distribution(network, unit);
      if (!marginals) return assert.equal(found, "no solution");
      marginals.forEach((row, x) =>
        row.forEach((p, v) => assert.ok(Math.abs(found[x][v] - p) < 1e-9))
      );
    }),
    runs(200),
  );
});

/** Five variables that are each joined to the same twelve. */
function twoLayers() {
  const pairs = Array.from({ length: 60 }, (_, i) => [i % 5, 5 + Math.floor(i / 5)]);
  const network = pairwise(Array(17).fill(2), pairs, new Random(1));
  return { network, order: Int32Array.from(network.domainSizes.keys()) };
}

Deno.test("a wrong guess that the optimum fits in 32 bits costs time only", () => {
  const { network, order } = twoLayers(), least = leastCost(network);
  for (const optimum of [2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1, 2 ** 32, 2 ** 40]) {
    const raised = { kind: "dense", scope: [3], costs: new Float64Array(2).fill(optimum - least) };
    const dearer = { ...network, functions: [...network.functions, raised], constant: 7 };
    const { cost, values } = finish(minimizeByElimination(dearer, order, AMPLE, 0));
    assert.deepEqual([cost, costOf(dearer, values)], [optimum + 7, optimum + 7]);
    assert.equal(
      finish(minimizeByElimination({ ...dearer, top: cost }, order, AMPLE, 0)),
      "no solution",
    );
  }
});

Deno.test("conditioning that only saves memory changes no result", () => {
  const network = shuffledGrid(17, 19, 1),
    { order } = finish(new OrderSearch(network).improve(1e8));
  const pairs = Array.from({ length: 72 }, (_, i) => [i % 4, 4 + (i >> 2)]);
  const layers = pairwise(Array(22).fill(2), pairs, new Random(2)), upward = [...Array(22).keys()];
  assert.ok(finish(BucketRun.plan(layers, upward, "choices", AMPLE)).plan.cutset.length > 0);
  const { cost } = finish(minimizeByElimination(layers, upward.toReversed(), AMPLE));
  for (const guess of [0, Infinity]) {
    const found = finish(minimizeByElimination(layers, upward, AMPLE, guess));
    assert.deepEqual([found.cost, costOf(layers, found.values)], [cost, cost]);
  }
  const [narrow, wide] = [0, Infinity].map((guess) =>
    finish(minimizeByElimination(network, order, AMPLE, guess))
  );
  assert.deepEqual([narrow.cost, costOf(network, narrow.values)], [wide.cost, wide.cost]);
});

Deno.test("large messages over the same variables do not all stay in memory", () => {
  const { network, order } = twoLayers(), limits = { memoryBytes: 8 * 4096 * 3 };
  assert.deepEqual(finish(BucketRun.plan(network, order, "choices", limits)).plan.cutset, []);
  const { cost, values } = finish(minimizeByElimination(network, order, limits));
  assert.equal(cost, leastCost(network));
  assert.equal(costOf(network, values), cost);
});

Deno.test("elimination says when a problem is too wide for its limits", () => {
  const { network, order } = twoLayers();
  for (const limits of [{ memoryBytes: 100 }, { ...AMPLE, maxCells: 1000 }]) {
    assert.equal(finish(minimizeByElimination(network, order, limits)), "too wide");
    assert.equal(finish(logPartitionByElimination(network, order, 1, limits)), "too wide");
    assert.equal(finish(marginalsByElimination(network, order, 1, limits)), "too wide");
  }
});
