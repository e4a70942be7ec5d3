// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { evaluate } from "../../lib/model/evaluate.ts";
import { mergeProblems } from "../../lib/model/merge.ts";
import { finish } from "../../lib/model/task.ts";
import { read } from "../formats/support.ts";

const cfn = (bound, variables, functions = "") =>
  read(
    "cfn",
    `{problem {name p mustbe ${bound}} variables {${variables}} functions {${functions}}}`,
  );
const merge = (...problems) =>
  finish(mergeProblems(problems.map((problem, k) => ({ problem, file: `file${k}` }))));

Deno.test("variables merge by name, in the finest units and under the tightest bound", async () => {
  const merged = merge(
    await cfn("<1e20", "a 2 b 2", "f {scope [b] costs [1 9007199254740991]}"),
    await cfn("<90000000000000000.0", "c 3 b 2", "g {scope [b c] defaultcost 0.5 costs [0 2 -2]}"),
  );
  assert.deepEqual(merged.variableNames, ["a", "b", "c"]);
  assert.equal(merged.bound, 900000000000000000n);
  assert.equal(evaluate(merged, [0, 0, 2]), -10n);
  assert.equal(evaluate(merged, [0, 1, 0]), 90071992547409915n);
});

Deno.test("variables with no names merge by index", async () => {
  const merged = merge(
    await read("wcsp", "a 1 2 1 9 2 1 0 3 0"),
    await read("wcsp", "b 2 2 1 8 2 2 1 1 4 0"),
  );
  assert.deepEqual([merged.domainSizes, merged.bound, evaluate(merged, [0, 0])], [[2, 2], 8n, 7n]);
});

Deno.test("different domains or directions do not merge", async () => {
  const first = await cfn("<5", "a [x y]");
  for (
    const other of [await cfn("<5", "a 3"), await cfn("<5", "a [y x]"), await cfn(">5", "a [x y]")]
  ) {
    assert.throws(() => merge(first, other), /file1: cannot merge with file0/);
  }
});
