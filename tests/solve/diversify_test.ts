// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { diversify } from "../../lib/solve/diversify.ts";
import { solutions } from "../support/brute_force.ts";
import { randomProblem, runs } from "../support/random_problem.ts";
import { givenDecomposition, treeLikeProblem, treeShapes } from "../support/random_structure.ts";

const hamming = (first, second) => first.filter((a, x) => a !== second[x]).length;

const choices = fc.record({
  distance: fc.integer({ min: 1, max: 5 }),
  encoding: fc.integer({ min: 0, max: 3 }),
  relaxationWidth: fc.constantFrom(0, 0, 1, 3, 50),
  relaxationHeuristic: fc.integer({ min: 0, max: 3 }),
  decompositionSearch: fc.constantFrom(0, 0, 0, 1),
  seed: fc.nat(),
});

Deno.test("each diverse solution is the cheapest at the distance from all before it", () =>
  fc.assert(
    fc.asyncProperty(treeShapes, choices, async (shape, chosen) => {
      const tree = treeLikeProblem(shape, shape.variables, 500),
        given = givenDecomposition(tree, chosen.seed);
      let left = [...solutions(tree.problem)], searches = 0;
      for await (
        const { status, solution } of diversify(tree.problem, {
          ...chosen,
          ...given,
          rootCluster: -1,
        })
      ) {
        assert.equal(status, left.length > 0 ? "optimal" : "infeasible");
        if (!solution || ++searches === 4) return;
        assert.ok(left.some(({ values }) => String(values) === String(solution.values)));
        assert.ok(left.every(({ cost }) => cost >= BigInt(solution.cost.text)));
        left = left.filter(({ values }) => hamming(values, solution.values) >= chosen.distance);
      }
      assert.fail("the searches ended without a result that has no solution");
    }),
    runs(120),
  ));

Deno.test("an abort ends the searches with a result, and a bad distance is refused", async () => {
  const shape = {
    seed: 1,
    variables: 8,
    maxDomain: 3,
    maxArity: 2,
    density: 2,
    maxCost: 9,
    hardness: 0,
  };
  const problem = randomProblem(shape), controller = new AbortController(), reasons = [];
  for await (
    const { stopReason } of diversify(problem, { distance: 2, signal: controller.signal })
  ) {
    reasons.push(stopReason);
    controller.abort();
  }
  assert.deepEqual(reasons, [undefined, "aborted"]);
  await assert.rejects(diversify(problem, { distance: 0 }).next(), /distance must be/);
});
