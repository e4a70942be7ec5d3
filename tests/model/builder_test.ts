// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { byName, costOf, ProblemBuilder, solve } from "../../mod.ts";

function outfit() {
  const builder = new ProblemBuilder();
  builder.addVariable("shirt", ["red", "blue"]);
  builder.addVariable("tie", ["red", "blue", "green"]);
  return builder;
}

Deno.test("tables come from lists, callbacks and tuples, and solutions read by name", async () => {
  const builder = outfit();
  builder.addTable(["shirt"], [2, 5]);
  builder.addTable(["shirt", "tie"], (shirt, tie) => shirt === tie ? Infinity : tie);
  builder.addTuples(["tie", "shirt"], [[["blue", "red"], 10]], 0);
  const problem = builder.build(), { solution } = await solve(problem);
  assert.deepEqual(byName(problem, solution.values), { shirt: "red", tie: "green" });
  assert.equal(solution.cost.value, 4);
  assert.equal(costOf(problem, [0, 0]), undefined);
});

Deno.test("a problem that has been built does not change with its builder", () => {
  const builder = outfit(), before = builder.build();
  builder.addVariable("hat", 2);
  builder.addTable(["hat"], [1, 1]);
  assert.deepEqual([before.domainSizes.length, before.functions.length], [2, 0]);
});

Deno.test("a mistake is named when it is made", () => {
  for (
    const [act, message] of [
      [(builder) => builder.addVariable("tie", 2), /"tie" already/],
      [(builder) => builder.addVariable("hat", 0), /cannot have 0 values/],
      [(builder) => builder.addTable(["hat"], [1]), /no variable "hat"/],
      [(builder) => builder.addTable(["tie", "tie"], () => 0), /twice/],
      [(builder) => builder.addTable(["tie"], [1, 2]), /needs 3 costs, not 2/],
      [(builder) => builder.addTable(["shirt"], [NaN, 2]), /not a cost/],
      [(builder) => builder.addTable(["shirt"], [0.5, 2]), /decimals/],
      [(builder) => builder.addTuples(["tie"], [[["pink"], 1]], 0), /no value "pink"/],
    ]
  ) assert.throws(() => act(outfit()), { name: "InputError", message });
});
