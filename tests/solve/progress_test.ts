// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { progress, solve } from "../../mod.ts";

const EASY = generateProblem("bin-15-6-60-60-1", 1),
  HARD = generateProblem("bin-60-10-60-700-1", 1);

Deno.test("progress gives every solution in order, and then the result of solve", async () => {
  const heard = [], onEvent = (event) => heard.push(event);
  const steps = await Array.fromAsync(progress(EASY, { onEvent }));
  const solutions = (events) => events.filter(({ type }) => type === "solution");
  assert.ok(solutions(steps).length > 1 && steps.some(({ type }) => type === "bound"));
  assert.deepEqual(solutions(steps), solutions(heard));
  assert.deepEqual(steps.at(-1), { type: "result", result: await solve(EASY) });
});

Deno.test("solutions arrive while the search goes on, and leaving the loop stops it", async () => {
  let events = 0;
  for await (const step of progress(HARD, { onEvent: () => events++ })) {
    if (step.type === "solution") break;
  }
  const before = events;
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.equal(events, before);
});

Deno.test("the signal ends it with a result, and a bad option with an error", async () => {
  const controller = new AbortController();
  let last;
  for await (last of progress(HARD, { signal: controller.signal })) {
    if (last.type === "solution") controller.abort();
  }
  assert.deepEqual([last.result.status, last.result.stopReason], ["feasible", "aborted"]);
  await assert.rejects(progress(EASY, { timeLimit: -1 }).next(), { name: "OptionError" });
});
