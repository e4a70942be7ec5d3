// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { verifyFixpoint } from "../../lib/engine/verify.ts";
import { solve } from "../../lib/solve/solve.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { problems, randomProblem, runs, shapes } from "../support/random_problem.ts";

Deno.test("the plain search finds the optimum of brute force", () =>
  fc.assert(
    fc.asyncProperty(problems, async (problem) => {
      await expectOptimum(problem, { auto: false });
    }),
    runs(500),
  ));

Deno.test("any mix of options finds the optimum of brute force, through true fixpoints", () =>
  fc.assert(
    fc.asyncProperty(problems, options, async (problem, chosen) => {
      await expectOptimum(problem, { ...chosen, onNode: verifyFixpoint });
    }),
    runs(1500),
  ));

const PLAIN = {
  consistency: 1,
  deadEnd: 0,
  eliminationDegree: -1,
  functional: 0,
  decompose: false,
  projectionArity: 0,
  bestFirst: 0,
  simd: false,
};

Deno.test("on problems too large for brute force, any mix of options agrees with the plainest", () =>
  fc.assert(
    fc.asyncProperty(shapes, options, async (shape, chosen) => {
      const problem = randomProblem({
        ...shape,
        variables: 30,
        maxArity: Math.min(shape.maxArity, shape.maxDomain > 5 ? 3 : 4),
        maxAssignments: 3e6,
      });
      const { solution } = await solve(problem, PLAIN);
      const onNode = chosen.seed % 4 === 0 ? verifyFixpoint : undefined;
      await expectOptimum(
        problem,
        { ...chosen, onNode },
        solution ? BigInt(solution.cost.text) : null,
      );
    }),
    runs(200),
  ));
