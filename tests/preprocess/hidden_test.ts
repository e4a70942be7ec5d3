// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { enforceVac } from "../../lib/bounds/vac.ts";
import { finish } from "../../lib/model/task.ts";
import { encode, withHidden } from "../../lib/preprocess/hidden.ts";
import { propagateHidden } from "../../lib/preprocess/unhide.ts";
import {
  assertSameCosts,
  costIn,
  frustrated,
  networkOf,
  tabulated,
  TECHNIQUES,
} from "../bounds/support.ts";
import { assignments } from "../support/brute_force.ts";
import { problems, runs } from "../support/random_problem.ts";

const ROOMY = {
  maxValues: 100,
  maxArity: 10,
  intersectionBytes: 1 << 20,
  minimal: true,
  memoryBytes: 1 << 24,
};

const encodings = fc.tuple(
  fc.oneof(problems, frustrated(5)),
  fc.record({
    maxValues: fc.constantFrom(10, 100),
    maxArity: fc.constantFrom(3, 10),
    intersectionBytes: fc.constantFrom(0, 2000, 1 << 20),
    minimal: fc.boolean(),
    memoryBytes: fc.constantFrom(3000, 1 << 24),
  }),
).map(([problem, options]) => finish(encode(networkOf(problem), options)));

/** The value of a hidden variable that agrees with an assignment, or -1. */
function tupleIn({ scope, tuples, costs }, values) {
  return costs.findIndex((_, t) =>
    scope.every((x, i) => tuples[t * scope.length + i] === values[x])
  );
}

Deno.test("with hidden variables each assignment keeps its cost, and has one choice of tuples", () =>
  fc.assert(
    fc.property(encodings, (encoding) => {
      const { source, hidden } = encoding, { network, restore } = withHidden(encoding);
      let checked = 0;
      for (const values of assignments(source.domainSizes)) {
        if (++checked > 200) break;
        const chosen = hidden.map((variable) => tupleIn(variable, values));
        const whole = Int32Array.from([...values, ...chosen]), cost = costIn(source, values);
        assert.equal(chosen.includes(-1) ? Infinity : costIn(network, whole), cost);
        if (cost === Infinity) continue;
        assert.deepEqual([...restore(whole)], values);
        const last = hidden.at(-1)?.costs.length ?? 1;
        if (last === 1) continue;
        whole[whole.length - 1] = (chosen.at(-1) + 1) % last;
        assert.equal(costIn(network, whole), Infinity);
      }
    }),
    runs(150),
  ));

Deno.test("back from hidden variables, each assignment has its cost", () =>
  fc.assert(
    fc.property(encodings, fc.constantFrom(undefined, enforceVac), (encoding, strengthen) => {
      const network = finish(propagateHidden(encoding, { techniques: TECHNIQUES }, strengthen));
      assertSameCosts(network, encoding.source);
      assert.ok(network.functions.every(({ costs }) => costs.every((cost) => cost >= 0)));
    }),
    runs(150),
  ));

Deno.test("of the constraints between tables that all share a pair, a tree is enough", () => {
  const scopes = [2, 3, 4, 5].map((x) => [0, 1, x]);
  const network = networkOf(tabulated(Array(6).fill(2), scopes, ([a, b, c]) => 1 + a * b + c));
  const counts = [true, false].map((minimal) =>
    finish(encode(network, { ...ROOMY, minimal })).added
      .filter(({ scope }) => scope.length === 2 && scope.every((x) => x >= 6)).length
  );
  assert.deepEqual(counts, [3, 6]);
});
