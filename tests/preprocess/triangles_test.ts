// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { finish } from "../../lib/model/task.ts";
import { addTriangles } from "../../lib/preprocess/triangles.ts";
import { assertSameCosts, frustrated, networkOf } from "../bounds/support.ts";
import { problems, runs } from "../support/random_problem.ts";

Deno.test("triangles keep the cost of every assignment, within their memory", () => {
  let total = 0;
  const budgets = fc.constantFrom(0, 400, 1 << 20);
  fc.assert(
    fc.property(fc.oneof(problems, frustrated(6)), budgets, (problem, bytes) => {
      const before = networkOf(problem), { network, added } = finish(addTriangles(before, bytes));
      assertSameCosts(network, before);
      const ternary = network.functions.slice(before.functions.length)
        .filter(({ scope }) => scope.length === 3);
      assert.ok(ternary.reduce((sum, { costs }) => sum + costs.byteLength, 0) <= bytes);
      total += added;
    }),
    runs(150),
  );
  assert.ok(total > 50);
});
