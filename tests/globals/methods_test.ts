// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { count } from "../../lib/solve/count.ts";
import { diversify } from "../../lib/solve/diversify.ts";
import { enumerate } from "../../lib/solve/enumerate.ts";
import { optimum, solutions } from "../support/brute_force.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { runs } from "../support/random_problem.ts";
import { globalOptions, randomWcsp, read, TYPES } from "./support.ts";

const files = fc.record({
  seed: fc.nat(),
  types: fc.array(fc.constantFrom(...TYPES), { minLength: 2, maxLength: 4 }),
  maxCost: fc.constantFrom(2, 20),
  tables: fc.nat(1),
}).map((shape) => randomWcsp({ ...shape, banded: true }));

const METHODS = [
  { decompositionSearch: 1, mergedDives: 0, orderHeuristic: 3 },
  { decompositionSearch: 1, bestFirst: 0, eliminationDegree: -1 },
  { decompositionSearch: 2, orderHeuristic: 3 },
  { decompositionSearch: 3 },
  { boundedElimination: 4 },
  { auto: true, workScale: 2 ** -22 },
  { vacDepth: 100 },
  { singletonConsistency: true },
  { trwsAccuracy: 0.001 },
];

Deno.test("decompositions and stronger bounds keep the optimum", () =>
  fc.assert(
    fc.asyncProperty(files, globalOptions, async (text, settings) => {
      const problem = await read(text, "wcsp"), expected = optimum(problem) ?? null;
      for (const method of METHODS) {
        await expectOptimum(problem, { ...settings, ...method }, expected);
      }
    }),
    runs(80),
  ));

Deno.test("enumeration, counting and diversity see every solution once", () =>
  fc.assert(
    fc.asyncProperty(files, globalOptions, fc.nat(20), async (text, settings, margin) => {
      const given = await read(text, "wcsp");
      const problem = { ...given, bound: (optimum(given) ?? 0n) + 1n + BigInt(margin) };
      const all = [...solutions(problem)],
        found = await Array.fromAsync(enumerate(problem, settings));
      assert.deepEqual(
        found.map(({ values }) => `${values}`).sort(),
        all.map(({ values }) => `${values}`).sort(),
      );
      assert.equal((await count(problem, settings)).count, BigInt(all.length));
      const results = diversify(problem, { ...settings, distance: 3 });
      const first = (await results.next()).value.solution;
      if (!first) return;
      const far = all.filter(({ values }) =>
        values.filter((a, x) => a !== first.values[x]).length >= 3
      );
      const second = (await results.next()).value.solution;
      assert.equal(
        second?.cost.value ?? Infinity,
        Math.min(...far.map(({ cost }) => Number(cost))),
      );
    }),
    runs(60),
  ));
