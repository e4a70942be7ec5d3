// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { verifyFixpoint } from "../../lib/engine/verify.ts";
import { solve } from "../../lib/solve/solve.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { problems, randomProblem, runs } from "../support/random_problem.ts";
import { boundOptions, frustrated } from "./support.ts";

Deno.test("any mix of bounds finds the optimum of brute force, through true fixpoints", () =>
  fc.assert(
    fc.asyncProperty(problems, options, boundOptions, async (problem, plain, bounds) => {
      await expectOptimum(problem, { ...plain, ...bounds, onNode: verifyFixpoint });
    }),
    runs(500),
  ));

Deno.test("on problems that need search, any mix of bounds agrees with none", () =>
  fc.assert(
    fc.asyncProperty(frustrated(12), options, boundOptions, async (problem, plain, bounds) => {
      const { solution } = await solve(problem);
      const expected = solution ? BigInt(solution.cost.text) : null;
      const consistency = Math.max(1, plain.consistency ?? 4);
      await expectOptimum(problem, { ...plain, ...bounds, consistency }, expected);
    }),
    runs(40),
  ));

Deno.test("VAC does not move vast costs in small quanta for ever", async () => {
  const shape = { variables: 9, maxDomain: 5, maxArity: 6, density: 2, maxCost: 1e12, hardness: 0 };
  for (let seed = 62066926; seed < 62066946; seed++) {
    const weak = { consistency: 0, projectionArity: 0, decompose: false, timeLimit: 20 };
    await expectOptimum(randomProblem({ ...shape, seed }), { ...weak, vacDepth: 1000 });
  }
});
