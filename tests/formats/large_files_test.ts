// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { encodeProblem, readProblem, writeProblem } from "../../mod.ts";
import { chain } from "../../scripts/bench/problems.ts";
import { example, scratch } from "../support/cli.ts";

Deno.test("a file of many chunks reads as its bytes do, plain or compressed", async () => {
  using folder = scratch();
  const problem = chain(200, 40), expected = await encodeProblem(problem, { format: "wcsp" });
  for (const name of ["a.wcsp", "a.wcsp.gz", "a.cfn"]) {
    const path = `${folder.path}/${name}`;
    await writeProblem(path, problem);
    assert.ok(Deno.statSync(path).size > 2 ** 19);
    assert.deepEqual(await encodeProblem(await readProblem(path), { format: "wcsp" }), expected);
  }
});

Deno.test("a fault deep in a long table is named by its line", async () => {
  const lines = new TextDecoder().decode(await encodeProblem(chain(50, 40), { format: "wcsp" }))
    .split("\n");
  const at = lines.findLastIndex((line) => /^17 3 \d+$/.test(line));
  for (const fault of ["17 40 1", "17 3 -1", "17 3 1x"]) {
    const bytes = new TextEncoder().encode(lines.with(at, fault).join("\n"));
    await assert.rejects(readProblem(bytes, { format: "wcsp" }), {
      message: new RegExp(`^input:${at + 1}: `),
    });
  }
});

Deno.test("a cfn whose functions come first, and an XML file, may be longer than a chunk", async () => {
  const functions = Object.fromEntries(
    Array.from({ length: 30000 }, (_, i) => [`f${i}`, { scope: ["x"], costs: [i, 0] }]),
  );
  const xml = Deno.readTextFileSync(example("workshop.xml"));
  using folder = scratch({
    "a.cfn": JSON.stringify({
      functions,
      problem: { name: "p", mustbe: "<99999" },
      variables: { x: 2 },
    }),
    "a.xml": xml.replace("<variables>", `<variables>${" ".repeat(1e6)}`),
  });
  const read = await readProblem(`${folder.path}/a.cfn`);
  assert.ok(read.functions.every(({ costs }, i) => costs[0] === i));
  const [padded, plain] = await Promise.all(
    [`${folder.path}/a.xml`, example("workshop.xml")].map((path) => readProblem(path)),
  );
  assert.deepEqual(padded.domainSizes, plain.domainSizes);
});
