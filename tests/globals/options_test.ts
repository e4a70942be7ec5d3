// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { ProblemBuilder } from "../../lib/model/builder.ts";
import { Random } from "../../lib/model/random.ts";
import { solve } from "../../lib/solve/solve.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { runs } from "../support/random_problem.ts";
import { globalOptions, read } from "./support.ts";

async function rootBound(problem, options) {
  let bound;
  const onEvent = (event) => event.type === "preprocessed" && (bound = event.bounds.dual.value);
  await solve(problem, { eliminationDegree: -1, deadEnd: 0, ...options, onEvent });
  return bound;
}

function sum(weights) {
  return weights.map((weight, x) => `${weight} x${x}`).join(" ");
}

Deno.test("dynamic programming closes the gap of a knapsack's relaxation", async () => {
  const uneven = await read(
    `min: ${sum([10, 11, 12, 13, 14])}; ${sum([2, 2, 2, 2, 2])} >= 5;`,
    "opb",
  );
  assert.equal(await rootBound(uneven, {}), 27);
  assert.equal(await rootBound(uneven, { knapsackProgramming: -1 }), 33);
});

Deno.test("at-most-one constraints tighten a knapsack", async () => {
  const text = `min: ${sum([1, 1, 1, 1, 50, 60, 70])}; ${sum([1, 1, 1, 1, 1, 1, 1])} >= 3; ${
    sum([1, 1, 1, 1])
  } <= 1;`;
  const problem = await read(text, "opb");
  assert.ok(await rootBound(problem, {}) < 111);
  assert.equal(await rootBound(problem, { atMostOne: true }), 111);
});

Deno.test("a second objective can steer the first solution", async () => {
  const problem = generateProblem("bivertexcover-30-2-25-40-99-9999", 1), firsts = new Set();
  for (const secondObjectiveWeight of [0, -1, -2]) {
    const costs = [],
      onEvent = (event) => event.type === "solution" && costs.push(event.solution.cost.value);
    await solve(problem, { secondObjectiveWeight, bestFirst: 0, onEvent });
    firsts.add(costs[0]);
  }
  assert.equal(firsts.size, 3);
});

Deno.test("knapsacks stay exact with weights and costs near the limits", () => {
  const magnitudes = fc.constantFrom(10, 1e6, 1e13);
  return fc.assert(
    fc.asyncProperty(
      fc.nat(),
      magnitudes,
      magnitudes,
      globalOptions,
      async (seed, cost, weight, settings) => {
        const random = new Random(seed), builder = new ProblemBuilder();
        const near = (size) => size * random.below(4) + random.below(3);
        const scope = Array.from({ length: 9 }, (_, x) => builder.addVariable(`v${x}`, 2));
        for (const x of scope) builder.addTable([x], [near(cost), near(cost)]);
        for (let k = 0; k < 3; k++) {
          const terms = scope.map((x) => [x, near(weight) - near(weight)]);
          const edge = terms.reduce((total, [, own]) => total + own * random.below(2), 0);
          builder.addLinear(
            terms,
            [{ min: edge }, { max: edge }, { min: edge, max: edge, cost }][random.below(3)],
          );
        }
        await expectOptimum(builder.build(), settings);
      },
    ),
    runs(100),
  );
});
