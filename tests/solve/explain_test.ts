// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { functionCost } from "../../lib/model/globals/global.ts";
import { explainInfeasible } from "../../lib/solve/explain.ts";
import { explain, ProblemBuilder } from "../../mod.ts";
import { assignments, optimum } from "../support/brute_force.ts";
import { randomProblem, runs, shapes } from "../support/random_problem.ts";

/** By brute force, with every other function at its least cost. */
function conflicts(problem, indexes, bound) {
  const { domainSizes, functions, offset } = problem;
  const costs = Array.from(
    assignments(domainSizes),
    (values) => functions.map((f) => functionCost(f, domainSizes, values)),
  );
  const least = functions.map((_, i) => Math.min(...costs.map((row) => row[i])));
  return costs.every((row) =>
    row.reduce(
      (sum, cost, i) => sum + (indexes.includes(i) ? cost : least[i] < Infinity ? least[i] : 0),
      Number(offset),
    ) >= bound
  );
}

Deno.test("a conflict leaves no solution, and no smaller part of it does so", () =>
  fc.assert(
    fc.asyncProperty(shapes, fc.nat(3), async (shape, shift) => {
      const drawn = randomProblem({ ...shape, maxAssignments: 300, bounded: false });
      const functions = drawn.functions.map((f, i) =>
        f.kind === "dense" && i % 2 ? { ...f, costs: f.costs.map((cost) => cost - shift) } : f
      );
      const problem = { ...drawn, functions }, best = optimum(problem);
      if (best !== undefined) assert.equal((await explain(problem)).status, "feasible");
      const { status, conflict, bound } = await explain(problem, { bound: String(best ?? 5) });
      assert.equal(status, "infeasible");
      assert.equal(bound?.text, best?.toString());
      const indexes = conflict.map(({ name }) => Number(name.slice(1)));
      const limit = bound?.value ?? Infinity;
      assert.ok(conflicts(problem, indexes, limit));
      for (const i of indexes) {
        assert.ok(!conflicts(problem, indexes.filter((j) => j !== i), limit));
      }
    }),
    runs(80),
  ));

function timetable(options) {
  const builder = new ProblemBuilder(options);
  for (const name of ["a", "b", "c"]) builder.addVariable(name, 3);
  builder.addTable(["a"], [1, 2, 3], "wish");
  builder.addGlobal("alldiff", ["a", "b", "c"], {}, "one room");
  for (const name of ["a", "b"]) builder.addTable([name], [0, 0, Infinity], "mornings");
  return builder;
}

Deno.test("functions are named, globals too, and those of one name count as one", async () => {
  const builder = timetable({ maximize: true });
  builder.addLinear([["c", 1]], { max: 1 }, "early");
  assert.deepEqual((await explain(builder.build())).conflict, [
    { name: "one room", scope: ["a", "b", "c"] },
    { name: "mornings", scope: ["a", "b"] },
    { name: "early", scope: ["c"] },
  ]);
});

Deno.test("restrictions hold throughout, and a stop claims nothing", async () => {
  const problem = timetable().build(), restrictions = [{ variable: 0, relation: "=", value: 2 }];
  const { conflict } = await explain(problem, { restrictions });
  assert.deepEqual(conflict.map(({ name }) => name), ["mornings"]);
  assert.deepEqual(
    await explain(problem, { restrictions, signal: AbortSignal.abort() }),
    { status: "unknown", conflict: [], stopReason: "aborted" },
  );
});

Deno.test("a stop during the search for fewer leaves a conflict, and says so", async () => {
  const builder = timetable(), controller = new AbortController();
  builder.addLinear([["c", 1]], { max: 1 }, "early");
  const explaining = explainInfeasible(builder.build(), { signal: controller.signal });
  controller.abort();
  const { status, conflict, stopReason } = await explaining;
  assert.deepEqual([status, conflict.length, stopReason], ["infeasible", 4, "aborted"]);
});
