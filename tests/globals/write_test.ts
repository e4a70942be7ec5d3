// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { wcspShift, writeProblem } from "../../lib/formats/write.ts";
import { allDifferent } from "../../lib/model/globals/cardinality.ts";
import { preprocessed } from "../../lib/solve/preprocessed.ts";
import { costsOf } from "../formats/support.ts";
import { optimum } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";
import { filesWith, globalOptions, read, TYPES } from "./support.ts";

const files = fc.constantFrom(...TYPES).chain(filesWith).filter((text) => !/\d{12}/.test(text));

async function again(problem, format) {
  return read(await new Response(writeProblem(problem, format)).text(), format);
}

Deno.test("every type is written so that it reads back the same, in any units", async () => {
  const scales = fc.record({ decimals: fc.nat(2), maximize: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(files, scales, async (text, { decimals, maximize }) => {
      const scale = { decimals, maximize: maximize && !text.includes("smaxdp") };
      const given = await read(text, "wcsp"), expected = costsOf(given);
      const problem = { ...given, scale };
      assert.deepEqual(costsOf(await again(problem, "cfn")), expected);
      assert.deepEqual(costsOf(await again(problem, "wcsp")), expected);
    }),
    runs(150),
  );
});

Deno.test("a preprocessed problem keeps its optimum when written", async () => {
  await fc.assert(
    fc.asyncProperty(files, globalOptions, fc.boolean(), async (text, settings, keepDomains) => {
      const problem = await read(text, "wcsp"),
        rest = await preprocessed(problem, settings, keepDomains);
      assert.equal(optimum(await again(rest, keepDomains ? "wcsp" : "cfn")), optimum(problem));
    }),
    runs(100),
  );
});

Deno.test("negative costs and shifted symbols are written too", async () => {
  const given = await read(
    `{problem: {name: p, mustbe: "<9"}, variables: [3 3 3 3], functions: [
      {scope: [0 1 2 3], type: max, params: {defaultcost: -4, tuples: [[1 1 -9] [2 0 3]]}}
      {scope: [3 1 2], type: wregular, params: [1 [[0 -1]] [[0 2]] [[0 0 0 -3] [0 1 0 1] [0 2 0 0]]]}]}`,
    "cfn",
  );
  const diagonal = allDifferent([0, 1, 2], given.domainSizes, (i, a) => a - i);
  const problem = { ...given, functions: [...given.functions, diagonal] },
    shift = wcspShift(problem);
  assert.deepEqual(costsOf(await again(problem, "cfn")), costsOf(problem));
  const raised = costsOf(await again(problem, "wcsp"));
  assert.deepEqual(
    raised.map((cost) => cost === undefined ? cost : cost + shift),
    costsOf(problem),
  );
});
