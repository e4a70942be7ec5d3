// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { expectOptimum } from "../support/expect_optimum.ts";

Deno.test("hidden variables cover tables of arity 4 by default, and stop at the projection arity", async () => {
  const problem = generateProblem("nary-9-2-80-0-0-8-1", 1);
  const hiddenCount = async (options) => {
    let notes = "";
    const onEvent = ({ text = "" }) => notes += text;
    await expectOptimum(problem, {
      hiddenValues: 100,
      deadEnd: 0,
      eliminationDegree: -1,
      ...options,
      onEvent,
    });
    return Number(/Hidden variables: (\d+)/.exec(notes)[1]);
  };
  assert.ok(await hiddenCount({}) > await hiddenCount({ projectionArity: 3 }));
});
