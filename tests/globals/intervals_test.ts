// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { evaluate } from "../../lib/model/evaluate.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { splitIntervals } from "../../lib/preprocess/intervals.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { solve } from "../../lib/solve/solve.ts";
import { asProblem, solutions } from "../support/brute_force.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { runs } from "../support/random_problem.ts";
import { read } from "./support.ts";

/** Arithmetic functions on a chain or a triangle of intervals. */
function randomIntervals(seed, count) {
  const random = new Random(seed), below = (n) => random.below(n), lines = [];
  const sizes = Array.from({ length: count }, () => 130 + below(20));
  for (let k = 2 + below(5); k > 0; k--) {
    const [x, y] = random.shuffle([...sizes.keys()]), cost = () => below(4) === 0 ? 999 : below(60);
    const draws = [
      () => [[">=", ">", "<=", "<", "="][below(5)], below(160) - 80, below(2) * below(150)],
      () => ["disj", below(150), below(150), cost()],
      () => [
        "sdisj",
        below(150),
        below(150),
        sizes[x] - below(3),
        sizes[y] - below(3),
        cost(),
        cost(),
      ],
    ];
    lines.push(`2 ${x} ${y} -1 ${draws[below(3)]().join(" ")}`);
  }
  return [`p ${count} 150 ${lines.length} 999`, sizes.map((size) => -size).join(" "), ...lines]
    .join("\n");
}

/** The optimum of binary functions on three variables, from a table for each pair. */
function optimumOfPairs(problem) {
  const [p, q, r] = problem.domainSizes, values = [0, 0, 0];
  const [xy, xz, yz] = [[0, 1], [0, 2], [1, 2]].map(([i, j]) => {
    const part = {
      ...problem,
      functions: problem.functions.filter((f) => f.scope.includes(i) && f.scope.includes(j)),
    };
    return Float64Array.from({ length: 150 * 150 }, (_, cell) => {
      [values[i], values[j]] = [Math.floor(cell / 150), cell % 150];
      return Number(evaluate(part, values) ?? Infinity);
    });
  });
  let best = Infinity;
  for (let a = 0; a < p; a++) {
    for (let b = 0; b < q; b++) {
      for (let c = 0; c < r; c++) {
        best = Math.min(best, xy[150 * a + b] + xz[150 * a + c] + yz[150 * b + c]);
      }
    }
  }
  return best < problem.bound ? BigInt(best) : null;
}

Deno.test("intervals have the optimum of brute force, as digits and whole", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), options, fc.boolean(), async (seed, some, whole) => {
      const problem = await read(randomIntervals(seed, 3), "wcsp");
      const blocker = {
        kind: "dense",
        scope: [0],
        costs: new Float64Array(problem.domainSizes[0]),
      };
      const functions = whole ? [...problem.functions, blocker] : problem.functions;
      const settings = {
        ...some,
        consistency: some.consistency || 1,
        decompositionSearch: seed % 2,
      };
      await expectOptimum({ ...problem, functions }, settings, optimumOfPairs(problem));
    }),
    runs(40),
  );
});

Deno.test("digits stand for each solution exactly once", async () => {
  const { network } = finish(normalize(await read(randomIntervals(3, 2), "wcsp")));
  const split = splitIntervals(network), line = (values, cost) => `${values.join()} ${cost}`;
  assert.deepEqual(
    [...solutions(asProblem(split.network))]
      .map(({ values, cost }) => line(split.restore(Int32Array.from(values)), cost)).sort(),
    [...solutions(asProblem(network))].map(({ values, cost }) => line(values, cost)).sort(),
  );
});

Deno.test("a schedule over a hundred million instants takes a megabyte", async () => {
  const durations = [31_000_001, 17_000_003, 23_000_005, 11_000_007], lines = [];
  durations.forEach((own, x) => {
    lines.push(`2 4 ${x} -1 >= ${own} 0`);
    for (let y = 0; y < x; y++) lines.push(`2 ${x} ${y} -1 disj ${own} ${durations[y]} UB`);
  });
  const text = `p 5 1 ${lines.length} 9\n${"-100000000 ".repeat(5)}\n${lines.join("\n")}`;
  const problem = await read(text, "wcsp", { memoryLimit: 1 });
  const by = (value) =>
    solve(problem, { memoryLimit: 1, restrictions: [{ variable: 4, relation: "<=", value }] });
  assert.equal((await by(82_000_016)).solution.values[4], 82_000_016);
  assert.equal((await by(82_000_015)).status, "infeasible");
});
