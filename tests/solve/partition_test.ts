// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { readProblem } from "../../lib/formats/read.ts";
import { ProblemBuilder } from "../../lib/model/builder.ts";
import { marginals, partition } from "../../lib/solve/partition.ts";
import { solutions } from "../support/brute_force.ts";
import { problems, runs } from "../support/random_problem.ts";
import { smallTrees } from "../support/random_structure.ts";

const cases = fc.tuple(
  fc.oneof(problems, smallTrees.map(({ problem }) => problem)),
  fc.constantFrom(0, 1, 3),
)
  .map(([problem, decimals]) => ({ ...problem, scale: { decimals, maximize: false } }));

/** ln Z, and each solution's probability. */
function weighed(problem) {
  const all = [...solutions(problem)], unit = 10 ** problem.scale.decimals;
  const least = all.reduce((a, { cost }) => Math.min(a, Number(cost)), Infinity);
  const weights = all.map(({ cost }) => Math.exp((least - Number(cost)) / unit));
  const sum = weights.reduce((a, b) => a + b, 0);
  return { all, shares: weights.map((w) => w / sum), logZ: Math.log(sum) - least / unit };
}

Deno.test("the bounds on ln Z always hold, and end as close as asked", () =>
  fc.assert(
    fc.asyncProperty(cases, fc.constantFrom(0, 0, 0.5), async (problem, tolerance) => {
      const { logZ } = weighed(problem), slack = 1e-12 * (1 + Math.abs(logZ));
      const onBounds = (lower, upper) =>
        assert.ok(
          logZ === -Infinity ? lower === logZ : lower <= logZ + slack && logZ - slack <= upper,
        );
      const { lower, upper, stopReason } = await partition(problem, { tolerance, onBounds });
      onBounds(lower, upper);
      assert.equal(stopReason, undefined);
      assert.ok(upper === -Infinity || upper - lower <= Math.log1p(tolerance) + 1e-6 + 100 * slack);
    }),
    runs(200),
  ));

Deno.test("marginals are those of brute force", () =>
  fc.assert(
    fc.asyncProperty(cases, async (problem) => {
      const { all, shares, logZ } = weighed(problem), { probabilities } = await marginals(problem);
      if (all.length === 0) return assert.equal(probabilities, undefined);
      const expected = problem.domainSizes.map((size) => new Array(size).fill(0));
      all.forEach(({ values }, s) => values.forEach((a, x) => expected[x][a] += shares[s]));
      const slack = 1e-9 + 1e-14 * Math.abs(logZ);
      expected.forEach((row, x) =>
        row.forEach((p, a) => assert.ok(Math.abs(probabilities[x][a] - p) <= slack))
      );
    }),
    runs(200),
  ));

Deno.test("Z of a probabilistic model is in its own scale, however coarsely it is read", async () => {
  const text = "MARKOV 2 2 2 2 1 0 2 0 1 2 3 7 4 0.5 1.5 2 0", z = 3 * 2 + 7 * 2;
  for (const precision of [7, 1]) {
    const problem = await readProblem(new TextEncoder().encode(text), { format: "uai", precision });
    const { lower, upper } = await partition(problem);
    assert.ok(lower <= Math.log(z) && Math.log(z) <= upper && upper - lower < 3 * 10 ** -precision);
  }
});

Deno.test("a problem that is too wide has no marginals, but has bounds on ln Z", async () => {
  const builder = new ProblemBuilder({ decimals: 1 });
  for (let x = 0; x < 30; x++) {
    builder.addVariable(`v${x}`, 4);
    for (let y = 0; y < x; y++) {
      builder.addTable([y, x], (a, b) => (a * x + b * y + a * b) % 5 / 10);
    }
  }
  await assert.rejects(marginals(builder.build(), { orderHeuristic: 7 }), /too wide.*limit/);
  const { lower, upper, stopReason } = await partition(builder.build(), { tolerance: 1e30 });
  assert.ok(stopReason === undefined && lower > -Infinity && upper - lower > 1e-3);
});

Deno.test("a large interval has a marginal for each of its values", async () => {
  const text = "gap 2 200 1 1\n-200 -200\n2 0 1 -1 >= 197 0\n";
  const problem = await readProblem(new TextEncoder().encode(text), { format: "wcsp" });
  const { probabilities: [first, second] } = await marginals(problem);
  const sixths = (row) => row.map((p) => Math.round(6 * p));
  assert.deepEqual([sixths(first.slice(196)), sixths(second.slice(0, 4))], [[0, 1, 2, 3], [
    3,
    2,
    1,
    0,
  ]]);
});
