// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { GLOBAL_PROFILES } from "../../lib/generate/globals.ts";
import { OptionError } from "../../lib/model/errors.ts";
import { optimum } from "../support/brute_force.ts";

Deno.test("a profile gives its number of functions of each arity, on distinct scopes", () => {
  for (
    const [profile, counts] of [
      ["bin-6-3-50-15", [6, 15]],
      ["binsub-6-3-50-8-50-2", [6, 8]],
      ["tern-6-3-50-4-5", [6, 4, 5]],
      ["nary-6-3-50-4-3-2-9", [6, 4, 3, 2]],
      ...Object.keys(GLOBAL_PROFILES).map((kind) => [`${kind}-7-3-50-4-3-2-1-9`, [7, 4, 3, 2, 1]]),
      ["wcolor-6-3-0-7", [0, 7]],
      ["vertexcover-6-2-25-7-9", [6, 7]],
    ]
  ) {
    const { functions } = generateProblem(profile, 1);
    assert.deepEqual(
      counts.map((_, k) => functions.filter(({ scope }) => new Set(scope).size === k + 1).length),
      counts,
    );
    assert.equal(
      new Set(functions.map(({ scope }) => scope.join())).size,
      counts.reduce((a, b) => a + b),
    );
  }
});

Deno.test("tables mean what the profile says", () => {
  assert.equal(
    generateProblem("bin-2-10-37-1", 1).functions.at(-1).costs.filter(Boolean).length,
    37,
  );
  assert.equal(optimum(generateProblem("wcolor-4-3-0-6", 1)), 1n);
  const { functions } = generateProblem("vertexcover-2-2-25-1-1000", 1);
  assert.equal(
    optimum(generateProblem("vertexcover-2-2-25-1-1000", 1)),
    BigInt(Math.min(functions[0].costs[1], functions[1].costs[1])),
  );
});

Deno.test("the bound on a second objective can make a cover dearer, then impossible", () => {
  const optima = [9999, 300, 250, 200, 150, 100, 1].map((ub) =>
    optimum(generateProblem(`bivertexcover-10-2-25-7-99-${ub}`, 1)) ?? Infinity
  );
  assert.equal(optima[0], optimum(generateProblem("vertexcover-10-2-25-7-99", 1)));
  assert.ok(optima.every((cost, k) => k === 0 || cost >= optima[k - 1]));
  assert.ok(new Set(optima).size > 2);
  assert.equal(optima.at(-1), Infinity);
});

Deno.test("the profile's seed comes before the caller's", () => {
  const tables = (profile, seed) => generateProblem(profile, seed).functions;
  assert.deepEqual(tables("bin-6-3-50-5-7", 1), tables("bin-6-3-50-5", 7));
  assert.notDeepEqual(tables("bin-6-3-50-5", 1), tables("bin-6-3-50-5", 7));
});

Deno.test("a bad profile is refused", () => {
  for (
    const profile of [
      "",
      "bun-5-2-50-3",
      "bin-5-2-50",
      "bin-5-2-150-3",
      "bin-5-2-50-11",
      "bin-5-x-50-3",
      "bin-0-2-50-0",
      "bin-9-99999-50-3",
    ]
  ) {
    assert.throws(() => generateProblem(profile, 1), OptionError, profile);
  }
});
