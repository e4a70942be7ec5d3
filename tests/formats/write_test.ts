// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readProblem } from "../../lib/formats/read.ts";
import { saveProblem, wcspShift, writeProblem } from "../../lib/formats/write.ts";
import { randomProblem, runs, shapes } from "../support/random_problem.ts";
import { costsOf, example, inDirectory, read } from "./support.ts";

const textOf = (problem, format) => new Response(writeProblem(problem, format)).text();

const problems = fc.tuple(
  shapes,
  fc.constantFrom(0, 3),
  fc.bigInt(-50n, 50n),
  fc.nat(4),
  fc.boolean(),
)
  .map(([shape, drop, offset, decimals, maximize]) => {
    const problem = randomProblem({ ...shape, maxAssignments: 300 });
    for (const costs of new Set(problem.functions.map((f) => f.costs))) {
      costs.forEach((cost, k) => costs[k] = cost - drop);
    }
    return { ...problem, offset, scale: { decimals, maximize } };
  });

async function checkRoundTrip(problem) {
  const costs = costsOf(problem),
    text = await textOf(problem, "cfn"),
    cfn = await read("cfn", text);
  JSON.parse(text);
  assert.deepEqual([costsOf(cfn), cfn.scale], [costs, problem.scale]);
  const wcsp = await readProblem(writeProblem(problem, "wcsp"), { format: "wcsp" }),
    shift = wcspShift(problem);
  assert.deepEqual(costsOf(wcsp).map((cost) => cost === undefined ? cost : cost + shift), costs);
}

Deno.test("a written problem gives every assignment its cost", () =>
  fc.assert(fc.asyncProperty(problems, checkRoundTrip), runs(300)));

Deno.test("oversized costs are written exactly", async () => {
  await checkRoundTrip(
    await read("wcnf", "h 1 2 0\n1152921504606846977 -1 0\n9007199254740993 -2 0"),
  );
  await checkRoundTrip(
    await read("cfn", "{{p >-inf} [2] {{[0] [9007199254740993 -3]}}}", { precision: 1 }),
  );
});

Deno.test("any name survives in cfn", () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fc.string({ unit: "binary" }), { minLength: 1 }),
      async (names) => {
        const base = await read("wcsp", "p 0 0 0 1");
        const problem = {
          ...base,
          domainSizes: names.map(() => names.length),
          variableNames: names,
          valueNames: names.map(() => names),
        };
        const text = await textOf(problem, "cfn"), back = await read("cfn", text);
        assert.deepEqual(JSON.parse(text).variables[names[0]], names);
        assert.deepEqual([back.variableNames, back.valueNames], [names, problem.valueNames]);
      },
    ),
    runs(100),
  ));

Deno.test("the graph and its degrees are written", async () => {
  const problem = await read("cnf", "p cnf 4 2\n1 2 3 0\n1 2 0");
  assert.equal(await textOf(problem, "degree"), "0 1\n2 3\n");
  assert.equal((await textOf(problem, "dot")).match(/--/g).length, 3);
});

Deno.test("a file is saved whole or not at all", () =>
  inDirectory(async (directory) => {
    const problem = await readProblem(example("frequencies.cfn")), path = `${directory}/out.cfn.gz`;
    await saveProblem(path, problem, "cfn");
    await assert.rejects(saveProblem(path, problem, "wcsp", AbortSignal.abort()), {
      name: "AbortError",
    });
    await assert.rejects(saveProblem(`${directory}/no/out.cfn`, problem, "cfn"), /cannot write/);
    assert.equal(Deno.readFileSync(path)[0], 0x1f);
    assert.deepEqual(costsOf(await readProblem(path)), costsOf(problem));
    assert.equal([...Deno.readDirSync(directory)].length, 1);
  }));

Deno.test("a cfn table of arity 4 lists its tuples, since toulbar2 misreads the dense form", async () => {
  const problem = await read("cfn", "{{p <9} [1 1 1 2] {f {[0 1 2 3] [3 4]}}}");
  assert.deepEqual(JSON.parse(await textOf(problem, "cfn")).functions.f.costs, [
    0,
    0,
    0,
    0,
    3,
    0,
    0,
    0,
    1,
    4,
  ]);
});
