// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { evaluate } from "../../lib/model/evaluate.ts";
import { finish } from "../../lib/model/task.ts";
import { absorbTables } from "../../lib/preprocess/absorb.ts";
import { decompose } from "../../lib/preprocess/decompose.ts";
import { chooseForms } from "../../lib/preprocess/forms.ts";
import { eliminateFunctional } from "../../lib/preprocess/functional.ts";
import { mergeScopes } from "../../lib/preprocess/merge.ts";
import { projectOnPairs } from "../../lib/preprocess/project_pairs.ts";
import { asProblem, assignments, solutions } from "../support/brute_force.ts";
import { asNetwork, randomProblem, runs, shapes } from "../support/random_problem.ts";

const networks = shapes.map((shape) =>
  asNetwork(randomProblem({ ...shape, maxAssignments: 1000 }))
);
const table = (scope, costs) => ({ kind: "dense", scope, costs: Float64Array.from(costs) });
const network = (domainSizes, ...functions) => ({ domainSizes, functions, constant: 0, top: 1000 });
const scopes = ({ functions }) => functions.map(({ scope }) => scope.join("")).sort();

const STEPS = {
  "merging scopes": mergeScopes,
  "choosing forms": chooseForms,
  "pairwise decomposition": decompose,
  "absorption": absorbTables,
  "projection on pairs": (input) => projectOnPairs(input, 10),
};
for (const [name, step] of Object.entries(STEPS)) {
  Deno.test(`${name} keeps the cost of every assignment`, () =>
    fc.assert(
      fc.property(networks, (input) => {
        const before = asProblem(input), after = asProblem(finish(step(input)));
        for (const values of assignments(input.domainSizes)) {
          assert.equal(evaluate(after, values), evaluate(before, values));
        }
      }),
      runs(150),
    ));
}

Deno.test("functional elimination keeps every solution, at its cost", () =>
  fc.assert(
    fc.property(networks, fc.boolean(), (input, bijective) => {
      const { network, restore } = finish(eliminateFunctional(input, bijective));
      const restored = Array.from(solutions(asProblem(network)), ({ values, cost }) =>
        `${restore(Int32Array.from(values))}: ${cost}`);
      const expected = Array.from(solutions(asProblem(input)), ({ values, cost }) =>
        `${values}: ${cost}`);
      assert.deepEqual(restored.sort(), expected.sort());
    }),
    runs(300),
  ));

Deno.test("a separable table splits, even with forbidden tuples, and a parity does not", () => {
  const separable = table([0, 1, 2], [1, 3, Infinity, Infinity, 2, 4, 7, 0]);
  assert.deepEqual(scopes(finish(decompose(network([2, 2, 2], separable)))), ["01", "12"]);
  const parity = table([0, 1, 2], [0, 1, 1, 0, 1, 0, 0, 1]);
  assert.deepEqual(scopes(finish(decompose(network([2, 2, 2], parity)))), ["012"]);
});

Deno.test("a pair goes into the table that covers it, and comes out by projection", () => {
  const input = network(
    [2, 2, 2],
    table([2, 0], [0, 5, 5, 0]),
    table([0, 1, 2], [0, 1, 1, 0, 1, 0, 0, 1]),
  );
  const absorbed = finish(absorbTables(input));
  assert.deepEqual(scopes(absorbed), ["012"]);
  assert.deepEqual(scopes(finish(projectOnPairs(absorbed, 2))), ["012"]);
  assert.ok(scopes(finish(projectOnPairs(absorbed, 3))).includes("02"));
});

Deno.test("a function that is no bijection eliminates its variable only if any function may", () => {
  const input = network([3, 2], table([0, 1], [0, Infinity, 0, Infinity, Infinity, 0]));
  assert.deepEqual([...finish(eliminateFunctional(input, false)).kept], [0]);
  assert.deepEqual([...finish(eliminateFunctional(input, true)).kept], [0, 1]);
});
