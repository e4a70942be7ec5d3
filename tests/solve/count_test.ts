// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { visibleValues } from "../../lib/model/auxiliary.ts";
import { ProblemBuilder } from "../../lib/model/builder.ts";
import { count } from "../../lib/solve/count.ts";
import { enumerate } from "../../lib/solve/enumerate.ts";
import { boundOptions } from "../bounds/support.ts";
import { optimum, solutions } from "../support/brute_force.ts";
import { engineOptions } from "../support/random_options.ts";
import { problems, runs } from "../support/random_problem.ts";
import {
  bandedGlobals,
  givenDecomposition,
  smallTrees,
  treeOptions,
} from "../support/random_structure.ts";

const cases = fc.oneof(
  smallTrees,
  fc.oneof(problems, bandedGlobals).map((problem) => ({ problem })),
);
const tunings = fc.tuple(engineOptions, fc.oneof(fc.constant({}), boundOptions)).map((
  [engine, bounds],
) => ({ ...engine, ...bounds }));

/** The problem's own bound, or one that leaves the optima only. */
const bounded = (problem, tight) =>
  tight ? { ...problem, bound: (optimum(problem) ?? 0n) + 1n } : problem;

function colouring(vertices, colours, areNeighbours) {
  const builder = new ProblemBuilder();
  for (let x = 0; x < vertices; x++) {
    builder.addVariable(`v${x}`, colours);
    for (let y = Math.max(0, x - 30); y < x; y++) {
      if (areNeighbours(y, x)) builder.addTable([y, x], (a, b) => a === b ? Infinity : 0);
    }
  }
  return builder.build();
}

Deno.test("enumeration gives each solution of brute force once, with its cost", () =>
  fc.assert(
    fc.asyncProperty(cases, tunings, fc.boolean(), async (given, chosen, tight) => {
      const problem = bounded(await given.problem, tight);
      const found = await Array.fromAsync(enumerate(problem, chosen));
      assert.deepEqual(
        found.map(({ values, cost }) => `${values} ${cost.text}`).sort(),
        [...solutions(problem)].map(({ values, cost }) =>
          `${visibleValues(problem, values)} ${cost}`
        ).sort(),
      );
    }),
    runs(60),
  ));

Deno.test("a count is that of brute force, along any decomposition, and an estimate's bound holds", () =>
  fc.assert(
    fc.asyncProperty(
      cases,
      tunings,
      treeOptions,
      fc.nat(),
      async (given, engine, tree, seed) => {
        const problem = bounded(await given.problem, seed % 4 === 0),
          expected = BigInt([...solutions(problem)].length);
        const chosen = {
          ...engine,
          ...tree,
          ...(given.clusters && givenDecomposition(given, seed)),
        };
        const exact = await count(problem, chosen);
        assert.deepEqual([exact.status, exact.count], ["exact", expected]);
        const rough = await count(problem, { ...engine, approximate: true });
        if (rough.status === "exact") assert.equal(rough.count, expected);
        else assert.ok(rough.upperBound >= expected && rough.upperBound >= rough.count);
      },
    ),
    runs(150),
  ));

Deno.test("a count far beyond doubles is exact, on a tree too deep for the stack and the cache", async () => {
  const result = await count(colouring(8000, 4, (y, x) => x - y <= 2), {
    orderHeuristic: 7,
    memoryLimit: 12,
  });
  assert.equal(result.count, 12n * 2n ** 7998n);
});

Deno.test("an estimate takes the parts of a cycle to be independent", async () => {
  const cycle = colouring(12, 3, (y, x) => x - y === 1 || x - y === 11);
  const { status, count: estimate, upperBound } = await count(cycle, { approximate: true });
  assert.deepEqual([status, estimate, upperBound], ["estimate", 4096n, 6144n]);
  assert.equal((await count(cycle)).count, 4098n);
});

Deno.test("a limit leaves a count and an enumeration that say so", async () => {
  const clique = colouring(7, 8, () => true), options = { backtrackLimit: 100 };
  const partial = await count(clique, options);
  assert.deepEqual([partial.status, partial.stopReason], ["atLeast", "backtrackLimit"]);
  assert.ok(partial.count > 0n && partial.count < 40_320n);

  const controller = new AbortController(),
    iterator = enumerate(clique, { signal: controller.signal });
  assert.equal((await iterator.next()).done, false);
  controller.abort();
  assert.equal((await iterator.next()).value.stopReason, "aborted");
});
