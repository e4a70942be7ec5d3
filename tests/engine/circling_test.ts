// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options as anyOptions } from "../support/random_options.ts";
import { problems, randomProblem, runs } from "../support/random_problem.ts";

Deno.test("a propagation in which a tiny cost circles beside huge ones comes to an end", async () => {
  const [shape, options] = [{
    "seed": 1396768387,
    "variables": 11,
    "maxDomain": 2,
    "maxArity": 3,
    "density": 5,
    "maxCost": 1000000000000,
    "hardness": 0,
    "clauseShare": 0,
    "bounded": false,
  }, {
    "consistency": 3,
    "rankedQueue": true,
    "deadEnd": 0,
    "eliminationDegree": 0,
    "simd": true,
    "costMultiplier": 2.5,
    "functional": 2,
    "decompose": true,
    "projectionArity": 3,
    "sortValues": true,
    "functionOrder": -7,
    "vacDepth": 1000,
    "vacThreshold": 2,
    "vacRootThreshold": 0,
    "vacAutoThreshold": true,
    "vacIntegrality": true,
    "singletonConsistency": true,
    "triangleMemory": 0.05,
    "hiddenValues": -100,
  }];
  await expectOptimum(randomProblem(shape), { ...options, timeLimit: 60 });
});

Deno.test("a search whose propagations are cut short still finds the optimum", () =>
  fc.assert(
    fc.asyncProperty(problems, anyOptions, async (problem, chosen) => {
      await expectOptimum(problem, { ...chosen, onNode: (state) => state.revisions = 2 ** 30 });
    }),
    runs(300),
  ));
