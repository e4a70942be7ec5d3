// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canEncode, learn } from "../../lib/learning/learn.ts";
import { linear } from "../../lib/model/globals/linear.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { solve } from "../../mod.ts";
import { filesWith, read, TYPES } from "../globals/support.ts";
import { problems, runs } from "../support/random_problem.ts";
import { clause, largerProblems, pigeons, problemOf, smallIntegerProblems } from "./problems.ts";
import { checkingGoal, expectLearned, learningOptions, networkOf } from "./support.ts";

const OPTIONS = { memoryBytes: 2 ** 30, firstTurn: 1000 };

for (const [name, kind] of Object.entries({ tables: problems, integers: smallIntegerProblems })) {
  Deno.test(`on ${name}, clause learning proves the optimum of brute force`, () =>
    fc.assert(
      fc.property(kind, learningOptions, (problem, options) => {
        expectLearned(networkOf(problem), options);
      }),
      runs(400),
    ));
}

Deno.test("on every global function, clause learning proves the optimum of brute force", async () => {
  for (const type of TYPES) {
    await fc.assert(
      fc.asyncProperty(filesWith(type), learningOptions, async (text, options) => {
        const network = networkOf(await read(text, "wcsp"));
        fc.pre(canEncode(network));
        expectLearned(network, options);
      }),
      runs(12),
    );
  }
});

Deno.test("on larger problems, clause learning proves the optimum of the tree search", () =>
  fc.assert(
    fc.asyncProperty(largerProblems, learningOptions, async (problem, options) => {
      const { solution } = await solve(problem, { auto: false });
      const { network, offset, unit } = finish(normalize(problem));
      const expected = solution ? (BigInt(solution.cost.text) - offset) / unit : null;
      expectLearned(network, options, expected);
    }),
    runs(80),
  ));

Deno.test("proofs stay right while learned clauses are deleted", () => {
  assert.ok(expectLearned(networkOf(pigeons(9, 8)), {}, null).counters.backtracks > 5000);
  assert.ok(expectLearned(networkOf(pigeons(10, 7, 1)), {}, 3).counters.backtracks > 5000);
});

Deno.test("proofs stay right where analyses are cut short", () =>
  fc.assert(
    fc.property(
      fc.oneof(problems, smallIntegerProblems),
      learningOptions,
      fc.constantFrom(0, 30, 200),
      (problem, options, analysisTicks) => {
        expectLearned(networkOf(problem), { ...options, analysisTicks });
      },
    ),
    runs(300),
  ));

Deno.test("it pauses in time beside a long sum", () => {
  const sizes = Array(30000).fill(2), scope = [...sizes.keys()], random = new Random(1);
  const network = networkOf(problemOf(sizes, [
    linear(scope, sizes, (i, a) => a * (1 + i % 97), { high: 900_000 }),
    ...scope.map((x) => clause([x], [0], 1 + random.below(100))),
  ]));
  const goal = checkingGoal(network);
  let total = 0;
  goal.accept = (_, cost) => goal.cutoff = cost;
  for (const ticks of learn(network, goal, { ...OPTIONS, firstTurn: 2 ** 20 })) {
    assert.ok(ticks < 2 ** 26, `a step of ${ticks} ticks`);
    if ((total += ticks) > 2 ** 27) break;
  }
});

Deno.test("it claims nothing if the costs of a huge domain go up and down", () => {
  const costs = Float64Array.from({ length: 100_000 }, (_, a) => 1 + (a * a + 1) % 7);
  const network = networkOf(problemOf([costs.length], [{ kind: "dense", scope: [0], costs }]));
  const goal = checkingGoal(network);
  finish(learn(network, goal, OPTIONS));
  assert.deepEqual([goal.lowerBound, goal.incumbent], [-Infinity, undefined]);
});

Deno.test("it pauses at the limit on backtracks", () => {
  const network = networkOf(pigeons(9, 8)), goal = checkingGoal(network, 50);
  for (const _ of learn(network, goal, OPTIONS)) if (goal.counters.backtracks > 0) break;
  assert.equal(goal.counters.backtracks, 50);
});

Deno.test("it claims nothing if the encoding does not fit in memory", () => {
  const network = networkOf(pigeons(9, 8)), goal = checkingGoal(network);
  finish(learn(network, goal, { ...OPTIONS, memoryBytes: 1 << 14 }));
  assert.equal(goal.lowerBound, -Infinity);
});

Deno.test("huge domains, inexact sums and large functions with no encoding are declined", () => {
  const sizes = Array(10).fill(10), scope = [...sizes.keys()];
  const takes = (f) => canEncode(networkOf(problemOf(sizes, [f])));
  assert.ok(takes(linear(scope, sizes, (_, a) => a, { high: 30 })));
  assert.ok(!takes(linear(scope, sizes, (_, a) => a * 2 ** 45, { high: 2 ** 48 })));
  assert.ok(
    !takes(linear(scope, sizes, (_, a) => a * 1e4, { high: 9, cost: 1, metric: "linear" })),
  );
  assert.ok(!takes({ kind: "global", family: "tree", scope, costs: new Float64Array() }));
  assert.ok(!canEncode({ domainSizes: [1 << 22], functions: [], constant: 0, top: 1 }));
});
