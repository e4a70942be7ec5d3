// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Random } from "../../lib/model/random.ts";
import { count, solve } from "../../mod.ts";
import { filesWith, read, TYPES } from "../globals/support.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { runs } from "../support/random_problem.ts";
import { clause, largerProblems, pigeons, problemOf, smallIntegerProblems } from "./problems.ts";

/** Keeps propagation from solving everything before clause learning has had a turn. */
const WEAK = { auto: true, consistency: 1, eliminationDegree: -1, deadEnd: 0 };
const scales = fc.constantFrom(2 ** -24, 2 ** -17, 2 ** -12, 2 ** -8);

async function notesOf(task, problem, options) {
  let notes = "";
  await task(problem, { ...options, onEvent: ({ text = "" }) => notes += text });
  return notes;
}

Deno.test("among the other methods, clause learning leads to the optimum of brute force", async () => {
  const files = fc.constantFrom(...TYPES).chain(filesWith);
  let notes = "";
  await fc.assert(
    fc.asyncProperty(fc.oneof(smallIntegerProblems, files), scales, async (given, workScale) => {
      const problem = typeof given === "string" ? await read(given, "wcsp") : given;
      notes += await notesOf(expectOptimum, problem, { ...WEAK, workScale });
    }),
    runs(200),
  );
  assert.match(notes, /clause learning/);
});

Deno.test("on larger problems, it leads to the optimum of the plain search", async () => {
  let notes = "";
  await fc.assert(
    fc.asyncProperty(
      largerProblems,
      fc.constantFrom(WEAK, {}),
      scales,
      async (problem, chosen, workScale) => {
        const { solution } = await solve(problem, { auto: false });
        const expect = (_, options) =>
          expectOptimum(problem, options, solution ? BigInt(solution.cost.text) : null);
        notes += await notesOf(expect, problem, { ...chosen, workScale });
      },
    ),
    runs(60),
  );
  assert.match(notes, /clause learning/);
});

Deno.test("on a large formula it goes first, once the end of preprocessing has been told", async () => {
  const random = new Random(1), variables = [...Array(800).keys()], events = [];
  const clauses = Array.from({ length: 3000 }, (_, k) => {
    // Every clause holds where all variables are 1.
    return clause(random.shuffle(variables).slice(0, 3), [0, k & 1, (k >> 1) & 1], 1);
  });
  const onEvent = (event) => events.push(event.type === "note" ? event.text : event.type);
  await expectOptimum(problemOf(variables.map(() => 2), clauses), { onEvent }, 0n);
  assert.ok(events.includes("Strategy: clause learning."));
  assert.deepEqual(events.filter((type) => /^(preprocessed|solution)$/.test(type)), [
    "preprocessed",
    "solution",
  ]);
});

Deno.test("it serves neither easy problems, nor soft ones, nor counting", async () => {
  const tiny = { workScale: 2 ** -12 };
  assert.match(await notesOf(solve, pigeons(8, 7), tiny), /clause learning/);
  assert.doesNotMatch(await notesOf(solve, pigeons(4, 3), {}), /clause learning/);
  assert.doesNotMatch(
    await notesOf(solve, generateProblem("bin-18-6-60-90-1", 1), tiny),
    /clause learning/,
  );
  assert.doesNotMatch(await notesOf(count, pigeons(6, 6), tiny), /clause learning/);
});
