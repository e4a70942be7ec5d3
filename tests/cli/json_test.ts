// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { example, scratch, softarc } from "../support/cli.ts";

const FREQUENCIES = example("frequencies.cfn");

/** Every line must be JSON, and the last one the only result. */
async function records(args, options) {
  const { code, out, err } = await softarc([...args, "-json"], options);
  assert.equal(code, 0, err);
  const all = out.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.equal(all.findIndex(({ type }) => type === "result"), all.length - 1);
  return { all, result: all.at(-1), of: (kind) => all.filter(({ type }) => type === kind) };
}

Deno.test("-json gives the events of a solve, then its result by names", async () => {
  const { all, result, of } = await records(["-random=bin-15-6-60-60-1", "-v"]);
  assert.deepEqual([all[0].type, all[0].variables], ["problem", 15]);
  assert.ok(of("preprocessed").length === 1 && of("bound").length > 0 && of("note").length > 0);
  assert.equal(result.status, "optimal");
  assert.deepEqual(of("solution").at(-1).solution.cost, result.solution.cost);
  assert.equal(result.solution.assignment.x3, String(result.solution.values[3]));
  assert.equal((await records([FREQUENCIES, "-v=-1"])).all.length, 1);
});

Deno.test("a cost beyond 2^53 keeps every digit", async () => {
  const input = "p wcnf 1 2\n9007199254740993 1 0\n9007199254740995 -1 0\n";
  const { result } = await records(["-stdin=wcnf"], { input });
  assert.equal(result.solution.cost.text, "9007199254740993");
});

Deno.test("counts, lists and diverse solutions come as JSON, and -w still writes", async () => {
  using folder = scratch();
  const cwd = folder.path, counted = (await records([FREQUENCIES, "-a", "-ub=9"])).result;
  const listed = await records([FREQUENCIES, "-a", "-ub=9", "-s", "-w"], { cwd });
  const lines = listed.of("solution").map(({ solution }) => solution.values.join(" ") + "\n");
  assert.deepEqual([counted.status, counted.count], ["exact", String(lines.length)]);
  assert.equal(folder.read("sol"), lines.join(""));
  assert.equal((await records([FREQUENCIES, "-a=2"])).result.status, "atLeast");

  const { searches } = (await records([FREQUENCIES, "-a=3", "-div=4", "-w"], { cwd })).result;
  assert.equal(searches.length, 3);
  assert.equal(
    folder.read("sol"),
    searches.map((s) => s.solution.values.join(" ") + "\n").join(""),
  );
});

Deno.test("ln Z and marginals come as JSON, even where Z is 0", async () => {
  const input = "MARKOV 1 2 1 1 0 2 1 3";
  const { result } = await records(["-stdin=uai", "-logz", "-mar"], { input });
  assert.ok(Math.abs(result.lower - Math.log(4)) < 1e-6 && result.lower <= result.upper);
  assert.ok(Math.abs(result.probabilities[0][1] - 0.75) < 1e-6);
  assert.equal((await records([FREQUENCIES, "-logz", "-ub=0"])).result.upper, "-Infinity");
});

Deno.test("an explanation, saved files and a format's own lines come as JSON", async () => {
  using folder = scratch();
  const { explanation } = (await records([FREQUENCIES, "-ub=2", "-explain"])).result;
  assert.ok(explanation.conflict.length > 1 && explanation.bound.text === "2.0");
  for (const flag of ["-z", "-eps=2"]) {
    const { files } = (await records([FREQUENCIES, flag], { cwd: folder.path })).result;
    assert.ok(folder.list().includes(files[0]));
  }
  const input = `<instance format="XCSP3" type="CSP"><variables><var id="x">0..2</var></variables>
    <constraints><intension>eq(x,2)</intension></constraints></instance>`;
  const { of } = await records(["-stdin=xml"], { input });
  assert.ok(of("note").some(({ text }) => text === "s SATISFIABLE"));
});
