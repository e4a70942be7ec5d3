// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readProblem } from "../../lib/formats/read.ts";
import { completeAssignment, visibleCount } from "../../lib/model/auxiliary.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { solve } from "../../lib/solve/solve.ts";
import { assignments, solutions } from "../support/brute_force.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { runs } from "../support/random_problem.ts";
import { bytesOf, read } from "./support.ts";

const HOLDS = {
  ">=": (sum, edge) => sum >= edge,
  "<=": (sum, edge) => sum <= edge,
  "=": (sum, edge) => sum === edge,
  ">": (sum, edge) => sum > edge,
};
const literals = fc.array(fc.tuple(fc.boolean(), fc.nat(4)), { minLength: 1, maxLength: 2 });
const sums = fc.array(fc.tuple(fc.integer({ min: -4, max: 4 }), literals), {
  minLength: 1,
  maxLength: 4,
});
const constraints = fc.array(
  fc.tuple(
    sums,
    fc.constantFrom(...Object.keys(HOLDS)),
    fc.integer({ min: -2, max: 2 }),
    fc.nat(3),
  ),
  { minLength: 1, maxLength: 3 },
);

function textOf(terms) {
  return terms.map((
    [weight, factors],
  ) => [weight, ...factors.map(([not, x]) => `${not ? "~" : ""}x${x}`)]).flat().join(" ");
}

Deno.test("opb and wbo files mean what they say, and products add no solution", async () => {
  await fc.assert(
    fc.asyncProperty(sums, constraints, fc.boolean(), async (objective, rows, soft) => {
      const lines = rows.map(([terms, relation, edge, cost]) =>
        `${soft && cost ? `[${cost}] ` : ""}${textOf(terms)} ${relation} ${edge};`
      );
      const header = soft ? "soft: 5 ;" : `min: ${textOf(objective)} ;`;
      const problem = await read(
        soft ? "wbo" : "opb",
        ["* a comment", header, ...lines].join("\n"),
      );
      let count = 0;
      for (const values of assignments(problem.domainSizes.slice(0, visibleCount(problem)))) {
        const isTrue = ([not, x]) =>
          values[problem.variableNames.indexOf(`x${x}`)] === Number(!not);
        const sum = (terms) =>
          terms.reduce((total, [w, factors]) => total + (factors.every(isTrue) ? w : 0), 0);
        let total = soft ? 0 : sum(objective);
        for (const [terms, relation, edge, cost] of rows) {
          if (!HOLDS[relation](sum(terms), edge)) total += soft && cost ? cost : Infinity;
        }
        const expected = total < (soft ? 5 : Infinity) ? BigInt(total) : undefined;
        assert.equal(evaluate(problem, completeAssignment(problem, values)), expected);
        if (expected !== undefined) count++;
      }
      if (problem.domainSizes.length > 11) return;
      assert.equal([...solutions(problem)].length, count);
      await expectOptimum({ ...problem, auxiliaryCount: 0 });
    }),
    runs(150),
  );
});

Deno.test("opb takes decimals, max: and tight spacing, and hides its products", async () => {
  const { solution } = await solve(await read("opb", "max:1.25 a +2 b c;\n0.5 a +0.25 b c<=0.7;"));
  assert.equal(solution.cost.text, "2.00");
  assert.deepEqual(solution.values, [0, 1, 1]);
});

Deno.test("merged files keep their auxiliary variables apart and last", async () => {
  const files = ["min: 1 a 1 b; 1 a b >= 1;", "min: 0.5 c -1 d; 1 c ~d 1 a ~b >= 1;"];
  const problem = await readProblem(files.map(bytesOf), { format: "opb" });
  assert.equal(problem.auxiliaryCount, 3);
  assert.deepEqual((await solve(problem)).solution.values, [1, 1, 1, 0]);
});

Deno.test("a bad opb file gets a line and a cause", async () => {
  const CAUSES = {
    "1 x1 >= 1": /the file ends where ";"/,
    "1 x1 ;": /expected ">=", "<=" or "="/,
    "1 x1 >= x2;": /expected a number/,
    "1 3x >= 1;": /expected a coefficient or a variable, found "3x"/,
    "[2] 1 x1 >= 1;": /found "\["/,
    "9007199254740993 x1 1 x2 >= 2;": /limit/,
  };
  for (const [line, cause] of Object.entries(CAUSES)) {
    await assert.rejects(read("opb", `min: 1 x1;\n${line}`), new RegExp(`in:2: .*${cause.source}`));
  }
});
