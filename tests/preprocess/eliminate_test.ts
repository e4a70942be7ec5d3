// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { eliminateVariables } from "../../lib/preprocess/eliminate.ts";
import { costOf, leastCost, orderedNetworks, pairwise } from "../decomposition/support.ts";
import { assignments } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";

Deno.test("elimination keeps the optimum and the pinned variables, and solutions keep their cost", () => {
  const budgets = fc.constantFrom(0, 1500, 6000, 1 << 24);
  fc.assert(
    fc.property(
      orderedNetworks,
      fc.integer({ min: -6, max: 10 }),
      budgets,
      (drawn, degree, memoryBytes) => {
        const { network, order, random } = drawn,
          pinned = new Uint8Array(order.length).map(() => random.next() < 0.15);
        const reduced = finish(eliminateVariables(network, { degree, order, memoryBytes, pinned }));
        assert.equal(leastCost(reduced.network), leastCost(network));
        pinned.forEach((stays, x) => assert.ok(!stays || reduced.kept.includes(x)));
        for (const { costs } of reduced.network.functions) {
          assert.ok(costs.every((cost) => cost === Infinity || cost < network.top));
        }
        let checked = 0;
        for (const values of assignments(reduced.network.domainSizes)) {
          const cost = costOf(reduced.network, values);
          if (cost >= network.top) continue;
          const restored = reduced.restore(Int32Array.from(values));
          assert.equal(costOf(network, restored), cost);
          assert.deepEqual(Array.from(reduced.kept, (x) => restored[x]), values);
          if (++checked === 20) break;
        }
      },
    ),
    runs(400),
  );
});

/** A clique of eight variables, with a ninth joined to two of them. */
function eliminateFromClique(degree, memoryBytes = 1 << 24) {
  const pairs = Array.from({ length: 64 }, (_, i) => [i >> 3, i & 7]).filter(([a, b]) => a < b);
  const network = pairwise(Array(9).fill(4), [...pairs, [8, 0], [8, 1]], new Random(1));
  return finish(
    eliminateVariables(network, { degree, order: [8, 7, 6, 5, 4, 3, 2, 1, 0], memoryBytes }),
  );
}

Deno.test("a variable goes only if its degree is within the bound", () => {
  assert.deepEqual([1, 2, 6, 7].map((degree) => eliminateFromClique(degree).kept.length), [
    9,
    8,
    8,
    0,
  ]);
});

Deno.test("a negative bound asks for the median degree, or for nothing if that is higher", () => {
  const outcomes = [-20, -7, -6].map((bound) => eliminateFromClique(bound));
  assert.deepEqual(outcomes.map(({ degree, kept }) => [degree, kept.length]), [[7, 0], [7, 0], [
    -1,
    9,
  ]]);
});

Deno.test("steps that would pass the memory budget are skipped and counted", () => {
  const { kept, skipped } = eliminateFromClique(7, 50_000);
  assert.deepEqual([kept.length, skipped], [8, 8]);
});
