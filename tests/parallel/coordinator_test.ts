// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Random } from "../../lib/model/random.ts";
import { nextTurn } from "../../lib/model/task.ts";
import { solve } from "../../lib/solve/solve.ts";
import { work } from "../../lib/solve/worker.ts";
import { anyProblems } from "../local/support.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { runs } from "../support/random_problem.ts";

/**
 * Real workers in this thread, whose messages are delayed at random. A worker that `dies` says so
 * in place of a report, and is silent from then on.
 */
function simulatedCrew(size, random, { dies = () => false, edit = (report) => report } = {}) {
  const orders = Array.from({ length: size }, () => []), reports = orders.map(() => []);
  const wakers = [], some = (queue) => queue.splice(0, random.below(queue.length + 2));
  const working = orders.map((queue, worker) => {
    let isDead = false;
    return work({
      send(report) {
        if (isDead) return;
        isDead = dies(worker, report);
        reports[worker].push(
          isDead ? { type: "failed", reason: "killed" } : edit(structuredClone(report), worker),
        );
      },
      async receive(wait) {
        while (wait && queue.length === 0) await new Promise((wake) => wakers[worker] = wake);
        return wait ? queue.splice(0, 1 + random.below(queue.length)) : some(queue);
      },
    });
  });
  const crew = {
    size,
    send(worker, order) {
      orders[worker].push(structuredClone(order));
      wakers[worker]?.();
    },
    async receive() {
      await nextTurn();
      return reports.flatMap((queue, worker) => some(queue).map((report) => [worker, report]));
    },
    dismiss: () => orders.forEach((_, worker) => crew.send(worker, { type: "stop" })),
    [Symbol.asyncDispose]: () => (crew.dismiss(), Promise.all(working)),
  };
  return crew;
}

const parallelOptions = fc.record({
  vns: fc.constantFrom(false, false, true),
  auto: fc.constant(false),
  burst: fc.boolean(),
  vacDepth: fc.constantFrom(0, 0, 1, 3),
  orderHeuristic: fc.constantFrom(0, 0, 3),
});

Deno.test("whatever the delays and deaths of workers, the optimum is that of brute force", () =>
  fc.assert(
    fc.asyncProperty(
      anyProblems,
      options,
      parallelOptions,
      fc.nat(),
      async (load, chosen, parallel, seed) => {
        const random = new Random(seed), risk = [0, 0.03, 0.2][seed % 3], warnings = [];
        await using crew = simulatedCrew(1 + random.below(4), random, {
          dies: () => random.next() < risk,
        });
        const onEvent = ({ type, text }) => type === "warning" && warnings.push(text);
        const rounds = parallel.vns && { restartNodes: 0 };
        await expectOptimum(await load(), { ...chosen, ...parallel, ...rounds, crew, onEvent });
        assert.deepEqual(warnings.filter((text) => /is lost.*: (?!killed)/.test(text)), []);
      },
    ),
    runs(200),
  ));

Deno.test("on deeper trees, workers that die leave the optimum of one thread", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const problem = generateProblem(`bin-18-5-70-80-${seed}`, 1), random = new Random(seed);
    const expected = BigInt((await solve(problem)).solution.cost.text);
    await using crew = simulatedCrew(4, random, {
      dies: (worker, { type }) => worker > 0 && type !== "effort" && random.next() < 0.1,
    });
    await expectOptimum(problem, { crew, bestFirst: 4, burst: seed % 2 === 0 }, expected);
  }
});

Deno.test("the automatic strategy goes on beside workers of either kind, even if they die", async () => {
  const signatures = new Set(),
    profiles = ["bin-20-5-70-90", "tern-16-4-60-30-30", "bin-24-4-40-90"];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...profiles),
      fc.nat(1e6),
      fc.boolean(),
      async (profile, seed, simd) => {
        const problem = generateProblem(profile, seed), random = new Random(seed);
        const expected = BigInt((await solve(problem, { auto: false })).solution.cost.text);
        await using crew = simulatedCrew(1 + random.below(3), random, {
          dies(_, { type, signature }) {
            if (type === "ready") signatures.add(signature === "packed");
            return random.next() < [0, 0.03, 0.3][seed % 3];
          },
        });
        await expectOptimum(problem, { crew, simd, workScale: 2 ** -14 }, expected);
      },
    ),
    runs(30),
  );
  assert.equal(signatures.size, 2);
});

Deno.test("a worker whose root differs is given no path", async () => {
  const problem = generateProblem("bin-18-5-70-80-1", 1), warnings = [];
  const expected = BigInt((await solve(problem)).solution.cost.text), divers = new Set();
  await using crew = simulatedCrew(2, new Random(1), {
    edit(report, worker) {
      if (report.type === "dived") divers.add(worker);
      return report.type === "ready" ? { ...report, signature: String(worker) } : report;
    },
  });
  const onEvent = ({ type, text }) => type === "warning" && warnings.push(text);
  await expectOptimum(problem, { crew, bestFirst: 4, onEvent }, expected);
  assert.equal(divers.size, 1);
  assert.match(warnings.join(), /its root differs/);
});
