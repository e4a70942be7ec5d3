// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Threads } from "../../lib/parallel/threads.ts";
import { WORKER_URL } from "../../lib/solve/worker.ts";
import { costOf, solve } from "../../mod.ts";
import { softarc } from "../support/cli.ts";
import { expectOptimum } from "../support/expect_optimum.ts";

const MEDIUM = generateProblem("bin-18-5-70-80-1", 1), HARD = "bin-80-10-60-1500-1";
const expected = async () => BigInt((await solve(MEDIUM)).solution.cost.text);

for (const vns of [false, true]) {
  Deno.test(`threads find the optimum of one thread, ${vns ? "by VNS" : "best first"}`, async () => {
    const warnings = [], onEvent = ({ type, text }) => type === "warning" && warnings.push(text);
    await expectOptimum(MEDIUM, { auto: false, threads: 2, vns, onEvent }, await expected());
    assert.deepEqual(warnings, []);
  });
}

Deno.test("the nodes of a thread that is killed in mid-search go to the other", async () => {
  const crew = new Threads(WORKER_URL, 2), send = crew.send.bind(crew), warnings = [];
  let dives = 0;
  crew.send = (worker, order) => {
    send(worker, order);
    if (order.type !== "dive" || ++dives !== 5) return;
    crew.workers[worker].terminate();
    crew.workers[worker].dispatchEvent(new ErrorEvent("error", { message: "killed" }));
  };
  const onEvent = ({ type, text }) => type === "warning" && warnings.push(text);
  await expectOptimum(MEDIUM, { crew, onEvent, bestFirst: 8 }, await expected());
  assert.match(warnings.join(), /^worker \d is lost, and its work goes to the others: killed$/);
});

Deno.test("when no thread can start, the search goes on without them", async () => {
  const crew = new Threads("data:text/javascript,throw new Error('broken')", 2), warnings = [];
  const onEvent = ({ type, text }) => type === "warning" && warnings.push(text);
  await expectOptimum(MEDIUM, { auto: false, crew, onEvent }, await expected());
  assert.match(warnings.join(), /broken.*broken.*no worker is left/);
});

Deno.test("a signal stops the threads and keeps the best solution", async () => {
  const problem = generateProblem(HARD, 1), controller = new AbortController();
  const onEvent = ({ type }) => type === "solution" && controller.abort();
  const result = await solve(problem, {
    auto: false,
    threads: 2,
    signal: controller.signal,
    onEvent,
  });
  assert.deepEqual([result.status, result.stopReason], ["feasible", "aborted"]);
  assert.deepEqual(costOf(problem, result.solution.values), result.solution.cost);
  assert.ok(result.dualBound.value < result.solution.cost.value);
});

Deno.test("-timer stops the threads", async () => {
  const { code, out } = await softarc([`-random=${HARD}`, "-threads=2", "-auto:", "-timer=1"]);
  assert.equal(code, 0);
  assert.match(out, /^Time limit expired/m);
});
