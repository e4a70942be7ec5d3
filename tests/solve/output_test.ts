// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { encodeProblem, readProblem, solve, writeProblem } from "../../mod.ts";
import { example, scratch } from "../support/cli.ts";

const problem = await readProblem(example("frequencies.cfn"));
const optimumOf = async (...source) =>
  (await solve(await readProblem(...source))).solution.cost.text;

Deno.test("a problem goes to a path, a URL, a stream or bytes, and reads back", async () => {
  using folder = scratch();
  const url = pathToFileURL(`${folder.path}/a b.cfn`), pipe = new TransformStream();
  await writeProblem(`${folder.path}/p.cfn.gz`, problem);
  await writeProblem(url, problem);
  const [piped] = await Promise.all([
    optimumOf(pipe.readable, { format: "cfn" }),
    writeProblem(pipe.writable, problem),
  ]);
  assert.equal(piped, "5.0");
  assert.equal(await optimumOf(`${folder.path}/p.cfn.gz`), "5.0");
  assert.equal(await optimumOf(url), "5.0");
  assert.equal(await optimumOf(await encodeProblem(problem), { format: "cfn" }), "5.0");
});

Deno.test("wcsp says how its costs read, and the graph formats go by their suffix", async () => {
  const warnings = [], onWarning = (text) => warnings.push(text);
  const bytes = await encodeProblem(problem, { format: "wcsp", onWarning });
  assert.equal(await optimumOf(bytes, { format: "wcsp" }), "50");
  assert.deepEqual(warnings, ["A cost c in wcsp stands for 0.0 + c * 0.1."]);
  using folder = scratch();
  for (const name of ["p.dot", "p.degree"]) await writeProblem(`${folder.path}/${name}`, problem);
  assert.match(folder.read("p.dot"), /^graph/);
  assert.match(folder.read("p.degree"), /^\d+ \d+\n/);
});

Deno.test("a format that cannot be written, or an abort, leaves no file", async () => {
  using folder = scratch();
  await assert.rejects(writeProblem(`${folder.path}/p.uai`, problem), { name: "OptionError" });
  await assert.rejects(
    writeProblem(`${folder.path}/p.cfn`, problem, { signal: AbortSignal.abort() }),
    { name: "AbortError" },
  );
  assert.deepEqual(folder.list(), []);
});
