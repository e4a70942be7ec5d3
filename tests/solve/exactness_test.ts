// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { costOf, LimitError, ProblemBuilder, solve } from "../../mod.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { randomProblem, runs, shapes } from "../support/random_problem.ts";

/** Each cost c of function i becomes `factor * c + shifts[i]`. */
function stretched(problem, factor, shifts) {
  const functions = problem.functions.map((table, i) => {
    const oversized = new Map();
    const convert = (cost, index) => {
      if (cost === Infinity) return cost;
      const exact = factor * BigInt(cost) + shifts[i % shifts.length];
      if (!Number.isSafeInteger(Number(exact))) oversized.set(index, exact);
      return Number(exact);
    };
    const defaultCost = table.kind === "sparse" ? convert(table.defaultCost, -1) : undefined;
    return { ...table, costs: table.costs.map(convert), defaultCost, oversized };
  });
  const shift = functions.reduce((sum, _, i) => sum + shifts[i % shifts.length], 0n);
  return {
    ...problem,
    functions,
    bound: problem.bound && factor * problem.bound + shift - factor / 2n,
  };
}

const large = fc.constantFrom(0n, -7n, 2n ** 52n + 1n, -(2n ** 53n) - 1n, 10n ** 30n + 3n);

Deno.test("negative and huge costs stay exact", () =>
  fc.assert(
    fc.asyncProperty(
      shapes,
      fc.constantFrom(1n, 6n, 10n ** 20n + 1n),
      fc.array(large, { minLength: 1 }),
      options,
      async (shape, factor, shifts, chosen) => {
        await expectOptimum(
          stretched(randomProblem({ ...shape, maxAssignments: 500 }), factor, shifts),
          chosen,
        );
      },
    ),
    runs(300),
  ));

Deno.test("costs just within the limit stay exact", () =>
  fc.assert(
    fc.asyncProperty(shapes, options, async (shape, chosen) => {
      const problem = randomProblem({ ...shape, maxCost: 2 ** 47, bounded: false });
      await expectOptimum({ ...problem, bound: 2n ** 50n }, { ...chosen, costMultiplier: 1 });
    }),
    runs(200),
  ));

function triangle(weights) {
  const builder = new ProblemBuilder();
  for (const name of "abc") builder.addVariable(name, 2);
  ["ab", "bc", "ac"].forEach((pair, i) =>
    builder.addTable([...pair], [weights[i], 0, 0, weights[i]])
  );
  return builder.build();
}

Deno.test("costs that doubles cannot tell apart are refused, unless a bound rules them out", async () => {
  const problem = triangle([2n ** 60n + 1n, 2n ** 60n + 2n, 5n]);
  await assert.rejects(
    solve(problem),
    (error) => error instanceof LimitError && /limit.*-precision/.test(error.message),
  );
  assert.equal((await solve(problem, { bound: 100 })).solution.cost.text, "5");
});

Deno.test("decimals add up exactly, and a maximum is reported as one", async () => {
  const builder = new ProblemBuilder({ decimals: 2, maximize: true });
  builder.addVariable("x", ["low", "high"]);
  builder.addTable(["x"], [-0.5, 0.1]);
  builder.addTuples(["x"], [[["high"], "0.2"]], 0);
  const problem = builder.build(), { solution } = await solve(problem);
  assert.deepEqual(solution, { values: [1], cost: { value: 0.3, text: "0.30" } });
  assert.equal(costOf(problem, [0]).text, "-0.50");
  assert.equal((await solve(problem, { bound: 0.299 })).status, "optimal");
  assert.equal((await solve(problem, { bound: 0.3 })).status, "infeasible");
});
