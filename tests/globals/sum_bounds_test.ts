// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { linear } from "../../lib/model/globals/linear.ts";
import { INTEGER_SCALE } from "../../lib/model/problem.ts";
import { Random } from "../../lib/model/random.ts";
import { solve } from "../../lib/solve/solve.ts";
import { optimum } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";

Deno.test("hard sums on large domains give the optimum of brute force", () =>
  fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed), domainSizes = random.shuffle([8, 9, 8, 40]);
      const sums = Array.from({ length: 3 }, () => {
        const scope = random.shuffle([0, 1, 2, 3]).slice(random.below(2));
        const slopes = scope.map(() => random.below(7) - 3), low = random.below(40) - 20;
        const [from, to] =
          [[low, low], [low, low + 5], [-Infinity, low], [low, Infinity]][random.below(4)];
        return linear(scope, domainSizes, (i, a) => slopes[i] * a || random.below(9), {
          low: from,
          high: to,
        });
      });
      const costs = Float64Array.from({ length: domainSizes[0] }, () => random.below(20));
      const functions = [...sums, { kind: "dense", scope: [0], costs }];
      const problem = { name: "sums", domainSizes, functions, offset: 0n, scale: INTEGER_SCALE };
      assert.equal((await solve(problem)).solution?.cost.text, optimum(problem)?.toString());
    }),
    runs(150),
  ));
