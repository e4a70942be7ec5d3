// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { preprocessed } from "../../lib/solve/preprocessed.ts";
import { solve } from "../../mod.ts";
import { chain, grid } from "../../scripts/bench/problems.ts";
import { optimum, solutions } from "../support/brute_force.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { engineOptions, options } from "../support/random_options.ts";
import { problems, runs } from "../support/random_problem.ts";

const HARD = generateProblem("bin-80-10-60-1500-1", 1);

Deno.test("a run that stops early has honest bounds, and keeps the gap that was asked", () => {
  const limits = fc.record({
    backtrackLimit: fc.nat(3),
    absoluteGap: fc.nat(20),
    relativeGap: fc.constantFrom(0.1, 0.5),
    target: fc.nat(50),
    discrepancies: fc.constant(-1),
  }, { requiredKeys: [] });
  return fc.assert(
    fc.asyncProperty(problems, options, limits, async (problem, chosen, limit) => {
      const best = optimum(problem),
        { status, stopReason, solution, dualBound } = await solve(problem, { ...chosen, ...limit });
      if (best === undefined) return assert.ok(status === "infeasible" || status === "unknown");
      assert.notEqual(status, "infeasible");
      assert.ok(dualBound.value <= best);
      if (status === "optimal") assert.equal(solution.cost.text, String(best));
      if (stopReason === "target") assert.ok(solution.cost.value <= limit.target);
      if (stopReason !== "gap") return;
      const allowed = Math.max(
        limit.absoluteGap ?? 0,
        (limit.relativeGap ?? 0) * solution.cost.value,
      );
      assert.ok(solution.cost.value - dualBound.value <= allowed);
    }),
    runs(500),
  );
});

Deno.test("restrictions and an initial solution leave the optimum among what they allow", () =>
  fc.assert(
    fc.asyncProperty(
      problems,
      options,
      fc.nat(),
      fc.constantFrom("=", "!=", "<=", ">="),
      async (problem, chosen, pick, relation) => {
        const variable = pick % problem.domainSizes.length,
          value = pick % problem.domainSizes[variable];
        const holds = (a) =>
          ({ "=": a === value, "!=": a !== value, "<=": a <= value, ">=": a >= value })[relation];
        const allowed = [...solutions(problem)].filter(({ values }) => holds(values[variable]));
        const best = allowed.reduce(
          (least, { cost }) => least === null || cost < least ? cost : least,
          null,
        );
        const initialSolution = problem.domainSizes.map((size, x) => (pick >> x) % size);
        await expectOptimum(problem, {
          ...chosen,
          restrictions: [{ variable, relation, value }],
          initialSolution,
        }, best);
      },
    ),
    runs(300),
  ));

Deno.test("a preprocessed problem has the same optimum, with or without its domains", () =>
  fc.assert(
    fc.asyncProperty(
      problems,
      engineOptions,
      fc.boolean(),
      async (problem, chosen, keepDomains) => {
        const result = await preprocessed(problem, chosen, keepDomains);
        assert.equal(optimum(result), optimum(problem));
        if (keepDomains) assert.deepEqual(result.domainSizes, problem.domainSizes);
      },
    ),
    runs(300),
  ));

async function trace(options) {
  const events = [];
  await solve(HARD, {
    backtrackLimit: 300,
    ...options,
    onEvent: (event) => events.push(JSON.stringify(event)),
  });
  return events.join("\n");
}

Deno.test("the same seed gives the same search, even for two solves at once", async () => {
  const [first, second, other] = await Promise.all(
    [7, 7, 8].map((seed) => trace({ restartNodes: 1000, seed })),
  );
  assert.equal(first, second);
  assert.notEqual(first, other);
});

Deno.test("a signal or a time limit ends a solve with its best solution", async () => {
  const controller = new AbortController();
  const onEvent = ({ type }) => type === "solution" && controller.abort();
  const aborted = await solve(HARD, { signal: controller.signal, onEvent });
  assert.deepEqual([aborted.status, aborted.stopReason], ["feasible", "aborted"]);
  assert.equal((await solve(HARD, { timeLimit: 0.05 })).stopReason, "timeLimit");
  assert.equal((await solve(HARD, { signal: AbortSignal.abort() })).status, "unknown");
});

Deno.test("a value out of range is refused by the option's name", async () => {
  await assert.rejects(solve(HARD, { consistency: 7 }), {
    name: "OptionError",
    message: /consistency/,
  });
  await assert.rejects(solve(HARD, { initialSolution: [0] }), {
    name: "OptionError",
    message: /1 values/,
  });
  await assert.rejects(solve(grid(30, 40), { memoryLimit: 1 }), {
    name: "LimitError",
    message: /memory limit/,
  });
});

Deno.test("a search thousands of levels deep finds the optimum that elimination does", async () => {
  const problem = chain(5000, 3), { solution } = await solve(problem);
  const plain = { eliminationDegree: -1, deadEnd: 0, staticOrder: true };
  const { statistics } = await expectOptimum(problem, plain, BigInt(solution.cost.text));
  assert.ok(statistics.nodes >= 4000);
});

Deno.test("among hundreds of variables, the dynamic order agrees with the static one", async () => {
  const problem = grid(26, 2), { solution } = await solve(problem);
  await expectOptimum(problem, { eliminationDegree: 1, deadEnd: 4 }, BigInt(solution.cost.text));
});
