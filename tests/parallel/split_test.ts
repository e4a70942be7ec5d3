// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseCommand } from "../../lib/cli/parse.ts";
import { generateProblem } from "../../lib/generate/generate.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { pose } from "../../lib/solve/pose.ts";
import { solve } from "../../lib/solve/solve.ts";
import { split } from "../../lib/solve/split.ts";
import { anyProblems } from "../local/support.ts";
import { assignments, optimum } from "../support/brute_force.ts";
import { scratch, softarc } from "../support/cli.ts";
import { options } from "../support/random_options.ts";
import { runs } from "../support/random_problem.ts";

async function bestOver(problem, parts) {
  let best;
  for (const part of parts) {
    const { solution } = await solve(problem, part);
    if (solution && !(best <= BigInt(solution.cost.text))) best = BigInt(solution.cost.text);
  }
  return best;
}

Deno.test("each assignment is in one subproblem, and their best is the optimum", () =>
  fc.assert(
    fc.asyncProperty(anyProblems, options, fc.nat(11), async (load, chosen, more) => {
      const problem = await load(), parts = await split(problem, 1 + more, chosen);
      assert.ok(parts.length >= 1 && parts.length <= 1 + more);
      const empty = { ...problem, functions: [], bound: undefined };
      const filters = parts.map(({ restrictions }) => pose(empty, { restrictions }));
      for (const values of assignments(problem.domainSizes)) {
        assert.equal(filters.filter((filter) => evaluate(filter, values) !== undefined).length, 1);
      }
      const asked = parts.map(({ restrictions, target }) => ({
        restrictions,
        target: target?.text,
      }));
      assert.equal(await bestOver(problem, asked), optimum(problem));
    }),
    runs(120),
  ));

for (const flags of [[], ["-sortd"]]) {
  Deno.test(`the best over the lines of ${["-eps", ...flags].join(" ")} is the optimum`, async () => {
    using folder = scratch();
    const profile = "bin-9-14-80-30-1", problem = generateProblem(profile, 1);
    const { out } = await softarc([`-random=${profile}`, "-eps=8", "-eps=parts", ...flags], {
      cwd: folder.path,
    });
    assert.match(out, /^Saved 8 subproblems in parts\.\nend\.$/m);
    const lines = folder.read("parts").trimEnd().split("\n");
    for (const line of lines) assert.match(line, /^-x="(,\d+[=#<>]\d+)+" -best=\d+$/);
    const parts = lines.map((line) => parseCommand(line.split(" ")).solve);
    assert.equal(String(await bestOver(problem, parts)), (await solve(problem)).solution.cost.text);
  });
}
